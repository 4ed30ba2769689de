package dev.maynard.adapters;

/**
 * A pool at one moment.
 *
 * @param active connections that are lent out
 * @param idle connections that are open and free
 * @param waiting threads that are queueing for a connection
 * @param timeouts requests that have waited in vain since the pool was built
 */
public record PoolReport(String name, int maxSize, int active, int idle, int waiting, long timeouts) {}
