package dev.maynard.queue.internal.engine;

import dev.maynard.queue.operations.QueueReport;

/** A queue's counts since the manager started. It passes from one opening of the log to the next. */
final class Tally {
    long added;
    long removed;
    long rolledBack;
    long failed;
    long expired;

    QueueReport.Totals totals() {
        return new QueueReport.Totals(added, removed, rolledBack, failed, expired);
    }
}
