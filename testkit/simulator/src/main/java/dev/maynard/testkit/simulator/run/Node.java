package dev.maynard.testkit.simulator.run;

import dev.maynard.dtm.internal.Engine;
import dev.maynard.dtm.internal.Settings;
import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.dtm.internal.environment.Environment;
import dev.maynard.dtm.operations.ServiceReport.LogReport;
import dev.maynard.log.internal.directory.DirectoryStore;
import dev.maynard.log.internal.disk.Disk;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.disk.SimulatedDisk;
import dev.maynard.testkit.simulator.resources.Address;
import dev.maynard.testkit.simulator.resources.Estate;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** One process: the production engine, with queues in place of its threads. */
final class Node implements Requester {
    static final Duration TIMEOUT = Duration.ofSeconds(60);
    static final Duration SCAN_INTERVAL = Duration.ofSeconds(5);

    /** More tasks than this in a row, with no time passing, are a busy loop. */
    private static final int MAX_TASKS = 2000;

    final Engine engine;
    final DirectoryStore store;

    private final Fate fate;
    private final List<Address.Pool> pools = new ArrayList<>();
    private final Consumer<Node> pause;
    private final List<Address.Pool> unregistered = new ArrayList<>();
    private final List<Runnable> background = new ArrayList<>();
    private final List<Runnable> helpers = new ArrayList<>();
    private final long firstEpoch;
    private boolean alive = true;
    private boolean draining;
    private boolean closing;

    Node(Fate fate, Estate estate, int segmentBytes, Consumer<Node> pause, Disk disk) throws IOException {
        this.fate = fate;
        this.pause = pause;
        this.store =
                DirectoryStore.open(disk, SimulatedDisk.ROOT, "node", Duration.ZERO, fate.newRandom(), segmentBytes);
        this.engine = new Engine(
                store,
                new Environment(new FatedClock(fate), fate.newRandom(), this::inBackground, this::offerToHelper),
                new Settings("node", TIMEOUT, SCAN_INTERVAL, Duration.ZERO, true));
        this.firstEpoch = log().epoch();
        for (Address address : estate.addresses()) unregistered.add(address.poolFor(this));
    }

    private record FatedClock(Fate fate) implements Clock {
        @Override
        public long nanos() {
            return fate.nanos();
        }

        @Override
        public long epochMillis() {
            return fate.nanos() / 1_000_000;
        }
    }

    void registerResources() {
        while (!unregistered.isEmpty() && !fate.strikes(Event.LATE_REGISTRATION)) {
            Address.Pool pool = unregistered.remove(fate.below(unregistered.size()));
            engine.register(pool.manager());
            pools.add(pool);
        }
    }

    @Override
    public List<Address.Pool> pools() {
        return pools;
    }

    @Override
    public LogReport log() {
        return engine.operations().service().log();
    }

    private void inBackground(Runnable task) {
        // Closing waits for its last passes by the real clock, so they cannot be left in the queue.
        if (closing) task.run();
        else background.add(task);
    }

    private void offerToHelper(Runnable task) {
        switch (fate.below(3)) {
            case 0 -> help(task);
            case 1 -> helpers.add(task);
            default -> fate.count(Event.HELPER_DROPPED);
        }
    }

    private void help(Runnable task) {
        fate.count(Event.HELPER_RAN);
        task.run();
    }

    void tick(long afterNanos) {
        fate.elapse(afterNanos);
        engine.tick();
    }

    /** Runs some of the waiting background tasks, in any order. */
    void work(int tasks) {
        for (int i = 0; i < tasks && alive && !background.isEmpty(); i++) runOne();
    }

    @Override
    public void workWhile(BooleanSupplier condition) {
        for (int i = 0; !background.isEmpty() && condition.getAsBoolean(); i++) {
            if (i == MAX_TASKS) {
                fate.violated("Background work goes round in a busy loop.");
                return;
            }
            runOne();
        }
    }

    private void runOne() {
        background.remove(fate.below(background.size())).run();
    }

    /** Shuts down as the real service does. */
    void close() {
        fate.say("the node closes");
        draining = true;
        engine.drain();
        workWhile(() -> true);
        closing = true;
        engine.close();
    }

    boolean isDraining() {
        return draining;
    }

    void die() {
        if (log().epoch() > firstEpoch) fate.count(Event.LOG_REOPENED);
        fate.say("the node is gone");
        alive = false;
    }

    @Override
    public boolean isAlive() {
        return alive;
    }

    @Override
    public void pause() {
        if (!helpers.isEmpty() && fate.oneIn(2)) {
            Runnable task = helpers.remove(fate.below(helpers.size()));
            fate.meanwhile(() -> help(task));
        }
        if (alive && !closing) pause.accept(this);
    }
}
