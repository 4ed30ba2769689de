package dev.maynard.queue.internal.jms;

import dev.maynard.queue.internal.engine.QueueEngine;
import dev.maynard.queue.internal.engine.UnitOfWork;
import dev.maynard.queue.internal.jms.message.QueueName;
import jakarta.jms.Destination;
import jakarta.jms.InvalidDestinationException;
import jakarta.jms.JMSException;
import jakarta.transaction.SystemException;
import jakarta.transaction.TransactionManager;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What all the connections of one queue manager share. */
final class Provider {
    final QueueEngine engine;
    final TemporaryQueues temporaryQueues;

    private final Supplier<@Nullable UnitOfWork> joining;
    private final TransactionManager transactions;
    private final String idPrefix = "ID:" + UUID.randomUUID() + ":";
    private final AtomicLong sent = new AtomicLong();

    Provider(QueueEngine engine, Supplier<@Nullable UnitOfWork> joining, TransactionManager transactions) {
        this.engine = engine;
        this.joining = joining;
        this.transactions = transactions;
        temporaryQueues = new TemporaryQueues(engine.operations());
    }

    /** The queues' part in the caller's transaction, or null if the caller has none. */
    @Nullable
    UnitOfWork joinTransaction() {
        return joining.get();
    }

    /** Whether the caller has a transaction, in any state. Asking does not join it. */
    boolean inTransaction() throws JMSException {
        try {
            return transactions.getTransaction() != null;
        } catch (SystemException e) {
            throw new JMSException("The transaction manager failed: " + e.getMessage(), null, e);
        }
    }

    String nextMessageId() {
        return idPrefix + sent.incrementAndGet();
    }

    /** The name of a queue that can be used. */
    String nameOf(@Nullable Destination destination) throws JMSException {
        String name = checkedName(QueueName.of(destination));
        temporaryQueues.checkNotDeleted(name);
        return name;
    }

    static String checkedName(@Nullable String name) throws InvalidDestinationException {
        if (name == null) throw new InvalidDestinationException("A queue's name cannot be null.");
        try {
            return QueueEngine.checkedName(name);
        } catch (IllegalArgumentException e) {
            throw new InvalidDestinationException(e.getMessage());
        }
    }
}
