package dev.maynard.queue.operations;

import dev.maynard.queue.item.QueueException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Management of running queues. Each change is durable when it returns, and is no part of the caller's transaction. A
 * refusal is a {@link QueueException}, or an {@link IllegalArgumentException} for a malformed name.
 */
public interface QueueOperations {
    /** Every queue, by name. The cost does not grow with their depth. */
    List<QueueReport> list();

    Optional<QueueReport> find(String queue);

    /** Why the queues cannot work just now, as when the disk is full. Meanwhile reports show how they last stood. */
    Optional<String> problem();

    /** Makes a queue that follows the manager's default settings. Returns false if it was there already. */
    boolean create(String queue);

    /** Changes a queue's settings, and makes the queue if need be. From then on it no longer follows the defaults. */
    QueueSettings configure(String queue, UnaryOperator<QueueSettings> change);

    /** Drops a queue's items, held ones too, except those that a transaction has taken. Returns how many. */
    long purge(String queue);

    /** Deletes a set, or an empty queue that no set or redirect names. Using the name again makes a new queue. */
    void delete(String name);

    /** Keeps an item from being taken, and from expiring, until it is released. */
    void hold(String queue, long itemId);

    void release(String queue, long itemId);

    /** Refuses puts from now on. Those already made can still commit. */
    void stopInsertion(String queue);

    void startInsertion(String queue);

    /** Makes the queue look empty to takes from now on. */
    void stopRemoval(String queue);

    void startRemoval(String queue);

    /** Sends later puts to another queue, which must exist. The items that the queue holds stay. A cycle is refused. */
    void redirect(String queue, String target);

    void endRedirect(String queue);

    /**
     * Moves an error queue's items back to the queues in which they first failed, with a delivery count of 0. Held and
     * taken items stay, and so do those whose queue's name is now a set's. Returns how many moved.
     */
    long moveBack(String errorQueue);

    /** The same, for one item. */
    void moveBack(String errorQueue, long itemId);

    /** Makes a set or replaces it, as to change its weights. Members that do not exist are made. */
    void defineSet(String name, QueueSet set);

    /** Every set, by name. */
    Map<String, QueueSet> sets();
}
