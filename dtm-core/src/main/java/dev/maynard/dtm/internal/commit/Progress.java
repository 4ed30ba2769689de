package dev.maynard.dtm.internal.commit;

import org.jspecify.annotations.Nullable;

/** The transaction's side of a commit in progress. */
public interface Progress {
    /**
     * The last moment at which a timeout or a rollback request can win.
     *
     * @return null if the transaction may commit, and no longer be stopped; otherwise why it must roll back
     */
    @Nullable
    Ending passPointOfNoReturn();

    /** The votes are in, and the decision is about to be made durable. */
    void deciding();

    /** The branches are about to be told the outcome. */
    void finishing(boolean commit);
}
