package dev.maynard.queue.item;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/** An item as it stood in its queue when it was read. */
public interface QueuedItem {
    /** Unique among all the manager's items, for ever. It stays the same when the item moves to an error queue. */
    long id();

    /** The queue that holds it. For an item reached through a set, that is the member. */
    String queue();

    /** A copy of the body. */
    byte[] body();

    /** The body, read as UTF-8. */
    default String text() {
        return new String(body(), UTF_8);
    }

    Map<String, String> headers();

    Optional<String> key();

    int priority();

    Instant putAt();

    /** When its delay or back-off ends, or ended. */
    Instant availableAt();

    Optional<Instant> expiresAt();

    /** How often it has been taken from this queue. A {@link Delivery} counts itself, so the first says 1. */
    int deliveryCount();

    State state();

    /** Its last failure, if it has had one. Each item that was moved to an error queue has. */
    Optional<Failure> failure();

    /** Whether an item can be taken, and if not, why. */
    enum State {
        READY,
        /** It waits for its delay or back-off to end. */
        DELAYED,
        /** An operator holds it. */
        HELD,
        /** A transaction that has not ended has it. */
        TAKEN
    }

    /**
     * Why an item came back, or was moved to an error queue.
     *
     * @param queue the queue in which it failed
     * @param deliveries how often it had been taken from that queue
     */
    record Failure(String queue, String reason, int deliveries, Instant at) {}
}
