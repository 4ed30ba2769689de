package dev.maynard.dtm.resource;

import javax.transaction.xa.XAResource;

/** A connection on which recovery lists and finishes prepared branches. */
public interface RecoveryConnection {
    /** Lists and finishes branches. Each scan is one {@code recover} call with both scan flags set. */
    XAResource xaResource();

    /**
     * Tells this server from another that may later get the same name, or is empty where the vendor offers no way. It
     * must stay the same across the server's restarts. At most 255 characters.
     */
    default String serverIdentity() {
        return "";
    }

    /** Ends the connection, and leaves every prepared branch prepared. */
    void close() throws Exception;
}
