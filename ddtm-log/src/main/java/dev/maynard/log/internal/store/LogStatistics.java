package dev.maynard.log.internal.store;

/**
 * A log's counts since it was opened, and its present size.
 *
 * @param syncs batches made durable
 * @param storedBytes what the store spends on the log, with dead records and space set aside. A SQL store
 *     estimates it.
 */
public record LogStatistics(long forcedAppends, long syncs, long liveRecords, long storedBytes) {}
