package dev.maynard.testkit.simulator.nodes;

import dev.maynard.dtm.internal.Settings;
import dev.maynard.testkit.simulator.chance.Census;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.resources.Estate;
import dev.maynard.testkit.simulator.schedule.Schedule;
import dev.maynard.testkit.simulator.store.SimulatedStore;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One seed of several nodes on one store: work and faults, and then the {@link Calm}. */
public final class NodesSimulation {
    /** The events that this has in common with the simulation of one node. */
    public static final Set<Event> SHARED_EVENTS = Set.of(
            Event.REQUEST_LOST,
            Event.ANSWER_LOST,
            Event.PREPARE_REFUSED,
            Event.PREPARE_IN_FLIGHT,
            Event.READ_ONLY_VOTE_STAYS_PREPARED,
            Event.COMMIT_REFUSED_AND_STILL_PREPARED,
            Event.COMMIT_DONE_AND_DENIED,
            Event.COMMIT_IN_FLIGHT,
            Event.ONE_PHASE_REFUSED,
            Event.ONE_PHASE_IN_FLIGHT,
            Event.ROLLBACK_REFUSED,
            Event.ROLLBACK_IGNORED,
            Event.FORGET_REFUSED,
            Event.SCAN_REFUSED,
            Event.MARKER_REFUSED,
            Event.CALLBACK_FAILED,
            Event.SERVER_RESTARTED,
            Event.SERVER_DOWN,
            Event.HEURISTIC_DECISION,
            Event.FOREIGN_BRANCH,
            Event.FOREIGN_MARKER,
            Event.LATE_REGISTRATION,
            Event.OPERATOR_TIDIES,
            Event.TOLD_COMMITTED,
            Event.TOLD_ROLLED_BACK,
            Event.TOLD_UNKNOWN,
            Event.LANDED_LATE,
            Event.MARKER_FOUND,
            Event.MARKER_ABSENT,
            Event.MARKER_DELETED,
            Event.MESSAGE_DELIVERED,
            Event.RECOVERY_COMMITTED,
            Event.RECOVERY_ROLLED_BACK,
            Event.START_FAILED,
            Event.HEURISTIC_REPORTED);

    private static final int MAX_STEP_MILLIS = 500;

    private final Fate fate;
    private final World world;
    private final Fleet fleet;
    private final int size;
    private final boolean seesConnections;
    private int stepsLeft;

    private NodesSimulation(Fate fate) {
        this.fate = fate;
        for (Event event : Event.values()) {
            if (event.isOfNodes()) fate.admit(event);
        }
        fate.withhold(Event.NAME_MOVED);
        fate.withhold(Event.BRANCH_VANISHED);
        Schedule schedule = new Schedule(fate);
        Books books = new Books(fate);
        this.seesConnections = !fate.oneIn(6);
        SimulatedStore store = new SimulatedStore(fate, schedule, Settings.DEFAULT_LEASE, seesConnections, books);
        this.world = new World(fate, schedule, new Estate(fate), store, books);
        this.fleet = new Fleet(world);
        this.size = 2 + fate.below(3);
        this.stepsLeft = fate.oneIn(10) ? 250 : 30 + fate.below(70);
    }

    /** Runs a seed, and returns the first rule that it saw broken. */
    public static Optional<String> run(long seed, Census census, @Nullable Consumer<String> transcript) {
        Fate fate = new Fate(seed, census, transcript);
        new NodesSimulation(fate).run();
        return Optional.ofNullable(fate.violation());
    }

    private void run() {
        for (int i = 0; i < size; i++) fleet.startAny();
        world.schedule().after(0, this::step);
        world.schedule().runUntil(() -> stepsLeft == 0, Long.MAX_VALUE / 2);
        new Calm(world, fleet).run(seesConnections);
        fleet.end();
        world.schedule().runOut();
    }

    private void step() {
        if (fate.violation() != null || --stepsLeft == 0) return;
        world.schedule().after(Schedule.MILLISECOND * fate.below(MAX_STEP_MILLIS), this::step);
        world.estate().stir();
        stirStore();
        if (fleet.staying().size() < size && fate.oneIn(world.store().isAway() ? 30 : 5)) fleet.startAny();
        List<Peer> serving = fleet.serving();
        if (serving.isEmpty()) return;
        boolean forget = fate.strikes(Event.OPERATOR_TIDIES);
        fate.oneOf(serving).visit(operations -> world.books().review(operations, forget));
        Peer server = fate.oneOf(serving);
        if (!fate.oneIn(3)) server.life.after(0, server::serve);
        stir(fate.oneOf(serving));
    }

    private void stirStore() {
        SimulatedStore store = world.store();
        if (fate.strikes(Event.STORE_DOWN)) store.goDown(world.someWhile());
        else if (fate.strikes(Event.STORE_HUNG)) store.hang(world.someWhile());
        else if (fate.strikes(Event.CLOCK_JUMPED)) store.moveClock((fate.below(7200) - 3600) * Schedule.SECOND);
    }

    private void stir(Peer peer) {
        if (fate.strikes(Event.NODE_KILLED)) {
            peer.kill();
        } else if (fate.strikes(Event.NODE_FROZEN)) {
            peer.life.freeze(world.someWhile());
        } else if (fate.strikes(Event.NODE_SHUT_DOWN)) {
            peer.shutDown();
        } else if (fate.strikes(Event.NODE_CUT_OFF)) {
            long nanos = world.someWhile();
            fate.say(peer, "cannot reach the store for", nanos / Schedule.MILLISECOND, "ms");
            peer.membership.cutOff(nanos, fate.oneIn(2));
        } else if (fate.strikes(Event.STORE_CONNECTION_ENDED)) {
            fate.say("the store ends the connection of", peer);
            peer.membership.cutOff(0, true);
        } else if (fate.strikes(Event.CLOCK_JUMPED)) {
            peer.clock.jump();
        }
    }
}
