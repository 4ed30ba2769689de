package dev.maynard.testkit.simulator.queues;

import dev.maynard.queue.item.QueuedItem.State;

/** How an item stands in the model, and the rules by which that changes. */
record Standing(String queue, Custody custody, int deliveries, long availableAt, long expiresAt) {
    /** The queues. Both send their failures to {@link #ERRORS}, and only the second its expired items. */
    static final String FAST = "fast";

    static final String SLOW = "slow";
    static final String ERRORS = "errors";
    static final int MAX_DELIVERIES = 3;
    static final long NEVER = Long.MAX_VALUE;
    static final Standing ABSENT = new Standing("", Custody.NOBODY, 0, 0, NEVER);

    /** Who has the item. */
    enum Custody {
        NOBODY,
        OPERATOR,
        CONSUMER,
        REJECTING_CONSUMER
    }

    static Standing arrivedIn(String queue) {
        return new Standing(queue, Custody.NOBODY, 0, 0, NEVER);
    }

    Standing with(Custody next) {
        return new Standing(queue, next, deliveries, availableAt, expiresAt);
    }

    Standing delivered() {
        return new Standing(queue, Custody.CONSUMER, deliveries + 1, availableAt, expiresAt);
    }

    boolean isTaken() {
        return custody == Custody.CONSUMER || custody == Custody.REJECTING_CONSUMER;
    }

    Standing afterCommit() {
        return custody == Custody.REJECTING_CONSUMER ? arrivedIn(ERRORS) : ABSENT;
    }

    /** After a rollback or a crash. */
    Standing givenBack() {
        if (!isTaken()) return this;
        boolean spent = custody == Custody.REJECTING_CONSUMER || deliveries >= MAX_DELIVERIES;
        return spent && !queue.equals(ERRORS) ? arrivedIn(ERRORS) : with(Custody.NOBODY);
    }

    Standing at(long now) {
        if (custody != Custody.NOBODY || expiresAt > now) return this;
        return queue.equals(SLOW) ? arrivedIn(ERRORS) : ABSENT;
    }

    State state(long now) {
        if (isTaken()) return State.TAKEN;
        if (custody == Custody.OPERATOR) return State.HELD;
        return availableAt > now ? State.DELAYED : State.READY;
    }

    /** What a browse would show. */
    Sight sight(long now) {
        return equals(ABSENT) ? Sight.NONE : new Sight(queue, state(now), deliveries);
    }

    /** What a browse shows of an item. */
    record Sight(String queue, State state, int deliveries) {
        static final Sight NONE = new Sight("", State.READY, 0);

        @Override
        public String toString() {
            return equals(NONE) ? "absent" : state + " in " + queue + " after " + deliveries + " deliveries";
        }
    }
}
