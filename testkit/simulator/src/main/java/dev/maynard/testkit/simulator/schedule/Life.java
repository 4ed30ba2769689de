package dev.maynard.testkit.simulator.schedule;

import dev.maynard.testkit.simulator.chance.Fate;
import java.util.ArrayList;
import java.util.List;

/** One process's steps: all of them stop while it is frozen, and no new one starts once it is dead. */
public final class Life {
    private final String name;
    private final Fate fate;
    private final Schedule schedule;
    private final List<Runnable> heldUp = new ArrayList<>();
    private boolean alive = true;
    private boolean frozen;
    private long freezes;
    private Runnable thaw = () -> {};

    public Life(String name, Fate fate, Schedule schedule) {
        this.name = name;
        this.fate = fate;
        this.schedule = schedule;
    }

    public boolean isAlive() {
        return alive;
    }

    public boolean isRunning() {
        return alive && !frozen;
    }

    /** Its suspended steps still run to their ends, with no effect. */
    public void end() {
        alive = false;
    }

    public void after(long nanos, Runnable action) {
        onceThawed(nanos, () -> {
            if (alive) action.run();
        });
    }

    private void onceThawed(long nanos, Runnable action) {
        schedule.after(nanos, () -> {
            if (frozen) heldUp.add(action);
            else action.run();
        });
    }

    /** Holds up the calling thread alone. It must hold no lock that the process's other threads need. */
    public void stall(long nanos) {
        fate.say("a thread of", name, "waits for", nanos / Schedule.MILLISECOND, "ms");
        schedule.suspend(resume -> onceThawed(nanos, resume));
    }

    /** Freezes the process in the middle of the present step. That step goes on first, so it may hold locks. */
    public void freezeHere(long nanos) {
        schedule.suspend(resume -> freeze(nanos, resume));
    }

    /** Freezes a running process between its steps. */
    public void freeze(long nanos) {
        freeze(nanos, () -> {});
    }

    private void freeze(long nanos, Runnable resume) {
        fate.say(name, "freezes for", nanos / Schedule.MILLISECOND, "ms");
        frozen = true;
        long number = ++freezes;
        thaw = () -> {
            if (!frozen || number != freezes) return;
            if (alive) fate.say(name, "wakes");
            frozen = false;
            while (!heldUp.isEmpty()) onceThawed(0, heldUp.remove(fate.below(heldUp.size())));
            resume.run();
        };
        schedule.after(nanos, thaw);
    }

    /** Ends a freeze before its time. */
    public void rouse() {
        if (frozen) schedule.after(0, thaw);
    }

    @Override
    public String toString() {
        return name;
    }
}
