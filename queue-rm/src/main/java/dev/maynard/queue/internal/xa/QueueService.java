package dev.maynard.queue.internal.xa;

import dev.maynard.dtm.TransactionService;
import dev.maynard.queue.internal.engine.QueueEngine;
import dev.maynard.queue.internal.engine.UnitOfWork;
import dev.maynard.queue.operations.QueueSettings;
import org.jspecify.annotations.Nullable;

/** The queues, running in a transaction service. */
public final class QueueService {
    public static QueueService start(TransactionService transactions, QueueSettings defaults) { throw new UnsupportedOperationException(); }

    public QueueEngine engine() { throw new UnsupportedOperationException(); }

    public @Nullable UnitOfWork joinTransaction() { throw new UnsupportedOperationException(); }

    public QueueXaResource newXaResource() { throw new UnsupportedOperationException(); }

    public void close() { throw new UnsupportedOperationException(); }
}
