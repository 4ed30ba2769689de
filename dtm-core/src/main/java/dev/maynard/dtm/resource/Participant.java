package dev.maynard.dtm.resource;

import javax.transaction.xa.XAResource;

/**
 * An {@link XAResource} that says which resource manager it belongs to. Enlist one in place of the driver's own, and
 * the commit record names the resource, so that recovery can tell when the branch is finished.
 *
 * <p>Calls may come from any thread, but never two at once, except {@link #abandon}. A rollback, after a timeout too,
 * starts with {@code end(xid, TMFAIL)} unless the branch has already ended. After a failed prepare or a failed
 * one-phase commit the service calls {@code rollback}.
 */
public interface Participant extends XAResource {
    /** The resource manager, as it was registered with the service. */
    ResourceManager resourceManager();

    /** The same as {@link RecoveryConnection#serverIdentity}, for the server that holds this branch. */
    default String serverIdentity() {
        return "";
    }

    /**
     * Breaks off an {@code end} or {@code prepare} that has outlasted the transaction's timeout, for example by
     * cancelling it or cutting the connection. Called from another thread, and never after {@link #release}. The
     * transaction then rolls back.
     */
    default void abandon() {}

    /**
     * Called once for each successful enlistment, before any {@code afterCompletion}. No call follows it.
     *
     * @param finished true if the branch is known to be over, so that the connection can serve again. If false, end
     *     the connection without rolling back a prepared branch: recovery finishes it on a connection of its own.
     */
    default void release(boolean finished) {}
}
