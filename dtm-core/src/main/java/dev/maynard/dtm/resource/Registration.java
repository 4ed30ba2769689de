package dev.maynard.dtm.resource;

/** A resource manager's place in a transaction service. */
public interface Registration extends AutoCloseable {
    /**
     * Rolls back the undecided transactions that use the resource, waits for the decided ones, and frees its name. It
     * does nothing the second time, or after the service has closed.
     */
    @Override
    void close();
}
