package dev.maynard.testkit.simulator.nodes;

import static dev.maynard.testkit.simulator.schedule.Schedule.SECOND;

import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.resources.Address;
import dev.maynard.testkit.simulator.schedule.Schedule;
import dev.maynard.testkit.simulator.truth.Deal;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The time after the last fault.
 *
 * <ol>
 *   <li>The survivors do what they can, which may not be everything, and must then leave the logs where they are.
 *   <li>Each application gets a node with all its resources. Every branch must end, and every dead log be a tombstone.
 *   <li>One more node is killed or frozen in a commit, and the time to finish that is held to its target.
 * </ol>
 */
final class Calm {
    /** The longest pause or outage that may just have begun, a lease, and a scan interval. */
    private static final long SETTLING_NANOS = 35 * SECOND;

    /** Longer than a scan interval, which paces the slowest way in which a log could go round. */
    private static final long QUIET_NANOS = 6 * SECOND;

    private static final long PATIENCE_NANOS = 90 * SECOND;
    private static final long KILL_TARGET_NANOS = 3 * SECOND;
    private static final long FREEZE_TARGET_NANOS = 15 * SECOND;

    private final World world;
    private final Fate fate;
    private final Schedule schedule;
    private final Fleet fleet;
    private long struckNanos = -1;

    Calm(World world, Fleet fleet) {
        this.world = world;
        this.fate = world.fate();
        this.schedule = world.schedule();
        this.fleet = fleet;
    }

    void run(boolean storeSeesConnections) {
        fate.say("the faults stop");
        fate.calmDown();
        world.estate().startAll();
        schedule.runUntil(() -> !world.store().isAway(), PATIENCE_NANOS);
        if (fate.oneIn(3)) {
            schedule.runFor(FREEZE_TARGET_NANOS);
            requireClaimsToCease();
        }
        fleet.complete();
        // After the first takeovers, so that their logs must be opened again.
        schedule.runFor(SECOND << fate.below(3));
        world.estate().landAll();
        requireWithin(SETTLING_NANOS, this::inDoubt, false);
        if (world.books().deals().stream().anyMatch(Deal::isDamaged)) replaceEveryNode();
        resolve();
        switch (fate.below(4)) {
            case 0 -> strike(false, storeSeesConnections ? KILL_TARGET_NANOS : FREEZE_TARGET_NANOS);
            case 1 -> strike(true, FREEZE_TARGET_NANOS);
            case 2 -> ageTombstones();
            default -> {}
        }
    }

    /** Shows that heuristics are durable, and that they come to rest with a node that can show them. */
    private void replaceEveryNode() {
        fleet.end();
        fleet.complete();
        schedule.runFor(FREEZE_TARGET_NANOS);
        requireClaimsToCease();
    }

    private void resolve() {
        requireWithin(PATIENCE_NANOS, this::leftover, true);
        requireClaimsToCease();
        requireWithin(PATIENCE_NANOS, this::leftover, true);
    }

    private void requireClaimsToCease() {
        for (long spent = 0; spent < PATIENCE_NANOS; spent += QUIET_NANOS) {
            long before = world.store().claims();
            if (!schedule.runUntil(() -> world.store().claims() > before, QUIET_NANOS)) return;
            schedule.runFor(QUIET_NANOS);
        }
        fate.violated("Long after the last fault, logs are still being claimed.");
    }

    private void requireWithin(long limitNanos, Supplier<@Nullable String> unfinished, boolean operatorForgets) {
        for (long spent = 0; fate.violation() == null; spent += SECOND) {
            String left = unfinished.get();
            if (left == null) return;
            if (spent >= limitNanos) fate.violated("After " + spent / SECOND + " s of calm, " + left + ".");
            for (Peer peer : fleet.serving())
                peer.visit(operations -> world.books().review(operations, operatorForgets));
            schedule.runFor(SECOND);
        }
    }

    private @Nullable String inDoubt() {
        return world.books().deals().stream()
                .filter(Deal::isInDoubt)
                .map(deal -> deal + " is in doubt")
                .findFirst()
                .orElse(null);
    }

    private @Nullable String leftover() {
        for (Deal deal : world.books().deals()) {
            if (deal.isDamaged() && !deal.isReported()) return "no operator can see the heuristic of " + deal;
        }
        String held = world.estate().leftover(marker -> true);
        return held != null ? held : world.store().leftover();
    }

    private void strike(boolean freeze, long targetNanos) {
        Deployment deployment = fleet.deployments.get(0);
        // A frozen node's open transaction on a last resource holds its marker's key, and nobody can decide for it.
        List<Address> resources = deployment.resources().stream()
                .filter(address -> !freeze || !address.isLastResource())
                .toList();
        Peer victim = fleet.start(new Deployment(deployment.application(), resources));
        schedule.runFor(SECOND + fate.below(1000) * Schedule.MILLISECOND);
        victim.atEachCall(() -> {
            if (struckNanos >= 0 || inDoubt() == null || !fate.oneIn(4)) return;
            struckNanos = fate.nanos();
            if (freeze) victim.life.freezeHere(targetNanos + SECOND);
            else victim.die();
        });
        victim.life.after(0, () -> {
            for (int i = 0; i < 10 && struckNanos < 0; i++) victim.serve();
        });
        if (!schedule.runUntil(() -> struckNanos >= 0, SECOND)) return;
        fate.count(freeze ? Event.TIMED_AFTER_FREEZE : Event.TIMED_AFTER_KILL);
        List<Deal> struck =
                world.books().deals().stream().filter(Deal::isInDoubt).toList();
        if (!schedule.runUntil(() -> struck.stream().noneMatch(Deal::isInDoubt), targetNanos)) {
            fate.violated(inDoubt() + " " + targetNanos / SECOND + " s after " + victim + " was "
                    + (freeze ? "frozen." : "killed."));
        }
        if (freeze) schedule.runUntil(victim.life::isRunning, PATIENCE_NANOS);
        resolve();
    }

    private void ageTombstones() {
        if (!world.store().hasTombstones()) return;
        fate.say("eight days pass on the store's clock");
        world.store().moveClock(Duration.ofDays(8).toNanos());
        long claims = world.store().claims();
        fleet.start(new Deployment("newcomer", List.of()));
        schedule.runFor(SECOND);
        if (world.store().hasTombstones() && world.store().claims() == claims) {
            fate.violated("A tombstone has outlived its seven days.");
        }
    }
}
