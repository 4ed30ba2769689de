package dev.maynard.queue;

import static java.util.Objects.requireNonNull;

import dev.maynard.dtm.TransactionService;
import dev.maynard.queue.internal.engine.QueueEngine;
import dev.maynard.queue.internal.jms.QueuesConnectionFactory;
import dev.maynard.queue.internal.xa.QueueService;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueSettings;
import jakarta.jms.ConnectionFactory;
import java.io.UncheckedIOException;

/** Recoverable queues, kept in a log of their own in a transaction service's store. A service can have one. */
public final class QueueManager implements AutoCloseable {
    private final QueueService service;
    private final ConnectionFactory connectionFactory;

    private QueueManager(QueueService service, TransactionService transactions) {
        this.service = service;
        connectionFactory = new QueuesConnectionFactory(service.engine(), service::joinTransaction, transactions);
    }

    public static Builder builder(TransactionService service) {
        return new Builder(requireNonNull(service, "The transaction service is null."));
    }

    /**
     * The queue or set of this name. If there is none, the first put or take makes a queue.
     *
     * @param name 1 to 200 printable characters, with no space at either end
     */
    public RecoverableQueue queue(String name) {
        return new RecoverableQueue(service.engine(), service::joinTransaction, name);
    }

    /**
     * Jakarta Messaging on these queues, point-to-point. Each send and receive joins the caller's transaction, if there
     * is one. Connections and sessions cost next to nothing, and need no pool.
     */
    public ConnectionFactory connectionFactory() {
        return connectionFactory;
    }

    /** What an operator can see and do. */
    public QueueOperations operations() {
        return service.engine().operations();
    }

    /** A way for another transaction manager to coordinate these queues. */
    public XaQueueSession xaSession() {
        return new XaQueueSession(service.engine(), service.newXaResource());
    }

    /**
     * Rolls back the undecided transactions that use the queues, waits for the decided ones, ends every wait, and gives
     * up the log. Closing the transaction service does this too.
     */
    @Override
    public void close() {
        service.close();
    }

    /** Settings for a queue manager. None must be given. */
    public static final class Builder {
        private final TransactionService transactions;
        private QueueSettings defaults = QueueSettings.DEFAULTS;

        private Builder(TransactionService transactions) {
            this.transactions = transactions;
        }

        /** The settings of each queue that has not been {@linkplain QueueOperations#configure given its own}. */
        public Builder defaults(QueueSettings settings) {
            QueueEngine.checkedName(settings.errorQueue());
            this.defaults = settings;
            return this;
        }

        /**
         * Opens the queues' log, and registers them for recovery.
         *
         * @throws UncheckedIOException if the log cannot be opened
         * @throws IllegalStateException if the service is closed, or already has a queue manager
         */
        public QueueManager start() {
            return new QueueManager(QueueService.start(transactions, defaults), transactions);
        }
    }
}
