package dev.maynard.queue.internal.jms;

import dev.maynard.queue.internal.engine.QueueEngine;
import dev.maynard.queue.internal.engine.UnitOfWork;
import dev.maynard.queue.internal.jms.message.QueueName;
import dev.maynard.queue.item.Delivery;
import jakarta.jms.Destination;
import jakarta.jms.InvalidDestinationException;
import jakarta.jms.JMSException;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What all the connections of one queue manager share. */
final class Provider {
    final QueueEngine engine;
    final TemporaryQueues temporaryQueues;

    private final Supplier<@Nullable UnitOfWork> joining;
    private final TransactionSynchronizationRegistry registry;
    private final String idPrefix = "ID:" + UUID.randomUUID() + ":";
    private final AtomicLong sent = new AtomicLong();

    Provider(QueueEngine engine, Supplier<@Nullable UnitOfWork> joining, TransactionSynchronizationRegistry registry) {
        this.engine = engine;
        this.joining = joining;
        this.registry = registry;
        temporaryQueues = new TemporaryQueues(engine.operations());
    }

    /** The queues' part in the caller's transaction, or null if the caller has none. */
    @Nullable
    UnitOfWork joinTransaction() {
        return joining.get();
    }

    /** Whether the caller has a transaction, in any state. Asking does not join it. */
    boolean inTransaction() {
        return registry.getTransactionKey() != null;
    }

    /** Only the first is kept, because each holds its body. A listener's message is its transaction's first. */
    void receivedInTransaction(Delivery delivery) {
        if (registry.getResource(this) == null) registry.putResource(this, delivery);
    }

    void failFirstReceived(String reason) {
        if (inTransaction() && registry.getResource(this) instanceof Delivery first) first.fail(reason);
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
