package dev.maynard.dtm.internal.jta;

/** What each of the service's transactions offers to Maynard's other modules, beyond Jakarta Transactions. */
public interface Stoppable {
    /** Has a background thread roll it back, whatever its owner is doing. Returns false if it is decided. */
    boolean stop(String reason);
}
