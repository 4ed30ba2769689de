package dev.maynard.queue.item;

/**
 * An item that has been taken. It leaves its queue when the transaction commits, and returns if that rolls back.
 *
 * <p>A reason is cut to 1,000 characters. Give it before the transaction begins to commit or roll back; later, or for
 * an item taken outside a transaction, there is nothing left to attach it to.
 */
public interface Delivery extends QueuedItem {
    /**
     * Gives the reason to keep with the item if the transaction rolls back. It does not itself roll anything back. The
     * item is delivered again, until its queue's limit moves it to the error queue. Too late, this does nothing.
     */
    void fail(String reason);

    /**
     * Sends the item to the error queue when the transaction ends, whether that commits or rolls back.
     *
     * @throws QueueException if it is too late
     */
    void reject(String reason);

    /**
     * Says that the item is not to blame, as when a database is down. If the transaction rolls back, this delivery does
     * not count, and the item returns at once as it was. A crash still counts, and so does {@link #reject}. Too late,
     * this does nothing.
     */
    void excuse();
}
