package dev.maynard.queue.internal.engine;

/**
 * How much of the heap the queues may use.
 *
 * @param items the most in all queues together
 * @param unwrittenBytes how much a transaction keeps in memory before it writes its items early
 */
public record MemoryLimits(long items, int unwrittenBytes) {
    /** An item takes about half of this, which leaves room for the application, and for reopening the log. */
    private static final long HEAP_BYTES_PER_ITEM = 220;

    public static MemoryLimits ofThisHeap() {
        return new MemoryLimits(Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_ITEM, 1024 * 1024);
    }
}
