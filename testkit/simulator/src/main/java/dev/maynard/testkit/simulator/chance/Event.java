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
    ITEM_WAITED_FOR_DATABASE,

    // Faults that only a simulation of several nodes has. In a resource call or a store call:
    NODE_KILLED_IN_CALL(0.005),
    NODE_FROZEN_IN_CALL(0.012),
    THREAD_STALLED(0.03),
    COMMIT_AMBUSHED(0.04),
    HOST_AMBUSHED(0.05),
    OWNER_WOKEN_UNDER_HOST(0.15),
    STORE_REQUEST_LOST(0.015),
    STORE_ANSWER_LOST(0.025),
    STORE_REQUEST_IN_FLIGHT(0.02),

    // Between other steps.
    NODE_KILLED(0.015),
    NODE_FROZEN(0.015),
    NODE_SHUT_DOWN(0.025),
    NODE_CUT_OFF(0.015),
    STORE_CONNECTION_ENDED(0.03),
    STORE_DOWN(0.015),
    STORE_HUNG(0.008),
    CLOCK_JUMPED(0.03),

    // Outcomes.
    APPEND_FATE_UNKNOWN,
    STORE_REQUEST_LANDED_LATE,
    NODE_FENCED,
    HOST_KILLED,
    TAKEN_AS_CONNECTION_ENDED,
    TAKEN_AS_LEASE_LAPSED,
    TAKEN_AS_HANDED_OVER,
    TAKEN_AS_HOST_LACKS_RESOURCE,
    TAKEN_FOR_LATE_BRANCH,
    TAKEN_AGAIN_BY_ITS_HOST,
    COMMITTED_BY_ANOTHER_NODE_FIRST,
    LOG_DRAINED,
    TOMBSTONE_EXPIRED,
    TIMED_AFTER_KILL,
    TIMED_AFTER_FREEZE;

    /** How likely the fault is at each chance that it has, in a seed of middling severity. */
    final double rate;

    Event(double rate) {
        this.rate = rate;
    }

    Event() {
        this(0);
    }

    public boolean isOfQueues() {
        return compareTo(ITEM_REDELIVERED) >= 0 && !isOfNodes();
    }

    public boolean isOfNodes() {
        return compareTo(NODE_KILLED_IN_CALL) >= 0;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
