package dev.maynard.testkit.simulator.chance;

import java.util.Locale;

/** The faults that a seed can inject, and the outcomes that they lead to. Each is counted, so none can stop unseen. */
public enum Event {
    // At a disk operation.
    DISK_ERROR(0.004),
    FAILED_WRITE(0.02),
    FAILED_SYNC(0.03),
    KILL_AT_DISK(0.004),
    POWER_CUT_AT_DISK(0.004),

    // Just before or after a resource call takes effect.
    KILL_IN_CALL(0.004),
    POWER_CUT_IN_CALL(0.004),
    HANG(0.006),
    INTERLEAVING(0.08),
    REQUEST_LOST(0.015),
    ANSWER_LOST(0.015),

    // In place of a resource's honest answer.
    PREPARE_REFUSED(0.04),
    PREPARE_IN_FLIGHT(0.04),
    READ_ONLY_VOTE_STAYS_PREPARED(0.3),
    COMMIT_REFUSED_AND_STILL_PREPARED(0.1),
    COMMIT_DONE_AND_DENIED(0.02),
    COMMIT_IN_FLIGHT(0.04),
    BRANCH_VANISHED(0.01),
    ONE_PHASE_REFUSED(0.08),
    ONE_PHASE_IN_FLIGHT(0.15),
    ROLLBACK_REFUSED(0.1),
    ROLLBACK_IGNORED(0.1),
    FORGET_REFUSED(0.2),
    SCAN_REFUSED(0.03),
    MARKER_REFUSED(0.04),
    MARKER_WAIT_RAN_OUT(0.4),
    CALLBACK_FAILED(0.02),

    // Between other steps.
    KILL(0.012),
    POWER_CUT(0.012),
    ORDERLY_STOP(0.008),
    DISK_FULL(0.015),
    CACHE_EVICTED(0.05),
    SERVER_RESTARTED(0.02),
    SERVER_DOWN(0.02),
    NAME_MOVED(0.03),
    HEURISTIC_DECISION(0.08),
    FOREIGN_BRANCH(0.03),
    FOREIGN_MARKER(0.02),
    LATE_REGISTRATION(0.15),
    OPERATOR_TIDIES(0.3),
    OPERATOR_ROLLS_BACK(0.1),

    // Outcomes.
    TOLD_COMMITTED,
    TOLD_ROLLED_BACK,
    TOLD_UNKNOWN,
    TOLD_HEURISTIC_MIXED,
    TOLD_HEURISTIC_ROLLBACK,
    TIMED_OUT,
    CALL_ABANDONED,
    HELPER_RAN,
    HELPER_DROPPED,
    LANDED_LATE,
    MARKER_FOUND,
    MARKER_ABSENT,
    MARKER_DELETED,
    MESSAGE_DELIVERED,
    RECOVERY_COMMITTED,
    RECOVERY_ROLLED_BACK,
    LOG_REOPENED,
    SEGMENT_DELETED,
    START_FAILED,
    HEURISTIC_REPORTED,
    UNNAMED_BRANCH_STRANDED,

    // Outcomes that only a simulation of the queues has.
    ITEM_REDELIVERED,
    ITEM_SENT_TO_ERROR_QUEUE,
    ITEM_EXPIRED,
    ITEM_MOVED_BACK,
    ITEM_PURGED,
    DELIVERY_COUNTED_ACROSS_KILL,
    QUEUE_BRANCH_RECOVERED,
    EARLY_PUTS_SYNCED,
    ITEM_WAITED_FOR_DATABASE;

    /** How likely the fault is at each chance that it has, in a seed of middling severity. */
    final double rate;

    Event(double rate) {
        this.rate = rate;
    }

    Event() {
        this(0);
    }

    public boolean isOfQueues() {
        return compareTo(ITEM_REDELIVERED) >= 0;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
