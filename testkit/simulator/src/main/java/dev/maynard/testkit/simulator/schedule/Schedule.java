package dev.maynard.testkit.simulator.schedule;

import dev.maynard.testkit.simulator.chance.Fate;
import java.util.Arrays;
import java.util.PriorityQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Runs steps in order of simulated time. A step can be suspended at any depth and resumed in any order: its thread
 * parks, and another goes on with the schedule. Only one thread ever has the turn, so a seed always gives the same run.
 */
public final class Schedule {
    public static final long MILLISECOND = 1_000_000;
    public static final long SECOND = 1000 * MILLISECOND;

    /** By the real clock. A step that blocks on a suspended one's lock would otherwise hang the run. */
    private static final long DEADLOCK_SECONDS = 60;

    /** More steps than this in one run are a busy loop. */
    private static final int MAX_STEPS = 1_000_000;

    private static final Executor THREADS = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "simulated");
        thread.setDaemon(true);
        return thread;
    });

    private record Step(long dueNanos, long number, Runnable action) implements Comparable<Step> {
        @Override
        public int compareTo(Step other) {
            return dueNanos == other.dueNanos
                    ? Long.compare(number, other.number)
                    : Long.compare(dueNanos, other.dueNanos);
        }
    }

    private final Fate fate;
    private final PriorityQueue<Step> steps = new PriorityQueue<>();
    private final Semaphore runEnded = new Semaphore(0);
    private long numbers;
    private int stepsLeft;
    private long deadlineNanos;
    private BooleanSupplier done = () -> true;
    private @Nullable Semaphore resumed;
    private boolean deadlocked;

    public Schedule(Fate fate) {
        this.fate = fate;
    }

    public void after(long nanos, Runnable action) {
        steps.add(new Step(fate.nanos() + nanos, numbers++, action));
    }

    /**
     * Suspends the present step.
     *
     * @param arrange is given what resumes it, for a later step to run once, as the last thing that it does
     */
    public void suspend(Consumer<Runnable> arrange) {
        Semaphore turn = new Semaphore(0);
        arrange.accept(() -> resumed = turn);
        THREADS.execute(this::drive);
        turn.acquireUninterruptibly();
    }

    public void runFor(long nanos) {
        runUntil(() -> false, nanos);
    }

    /** Returns whether the condition came true in time. A broken rule ends the run too. No step may call this. */
    public boolean runUntil(BooleanSupplier condition, long limitNanos) {
        run(() -> fate.violation() != null || condition.getAsBoolean(), limitNanos);
        return condition.getAsBoolean();
    }

    /** Runs every step that is left, so that no thread stays suspended. */
    public void runOut() {
        run(steps::isEmpty, Long.MAX_VALUE / 2);
    }

    private void run(BooleanSupplier condition, long limitNanos) {
        if (deadlocked) return;
        done = condition;
        deadlineNanos = fate.nanos() + limitNanos;
        stepsLeft = MAX_STEPS;
        THREADS.execute(this::drive);
        try {
            deadlocked = !runEnded.tryAcquire(DEADLOCK_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("The simulation was interrupted.", e);
        }
        if (deadlocked) fate.violated("A step has blocked, perhaps on a lock that a suspended one holds.");
    }

    private void drive() {
        for (Step step = next(); step != null; step = next()) {
            try {
                step.action().run();
            } catch (RuntimeException e) {
                fate.violated("Unexpected " + e + " at "
                        + Arrays.stream(e.getStackTrace()).limit(4).toList());
            }
            Semaphore turn = resumed;
            if (turn != null) {
                resumed = null;
                turn.release();
                return;
            }
        }
        runEnded.release();
    }

    private @Nullable Step next() {
        if (done.getAsBoolean()) return null;
        if (stepsLeft-- == 0) {
            fate.violated("Background work goes round in a busy loop.");
            return null;
        }
        Step first = steps.peek();
        boolean due = first != null && first.dueNanos() <= deadlineNanos;
        long until = first != null && due ? first.dueNanos() : deadlineNanos;
        fate.elapse(Math.max(0, until - fate.nanos()));
        return due ? steps.remove() : null;
    }
}
