package dev.maynard.adapters.jms;

import dev.maynard.adapters.PoolReport;
import dev.maynard.adapters.internal.pool.Errand;
import dev.maynard.adapters.internal.pool.Pool;
import dev.maynard.adapters.internal.pool.PoolSettings;
import dev.maynard.adapters.jms.internal.broker.Broker;
import dev.maynard.adapters.jms.internal.broker.Connector;
import dev.maynard.adapters.jms.internal.broker.Lender;
import dev.maynard.adapters.jms.internal.handle.ConnectionHandle;
import dev.maynard.adapters.jms.internal.handle.ContextHandle;
import dev.maynard.dtm.TransactionService;
import dev.maynard.dtm.resource.Registration;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.JMSSecurityException;
import jakarta.jms.JMSSecurityRuntimeException;
import jakarta.jms.XAConnectionFactory;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A pooled connection factory whose sessions and contexts join the calling thread's transaction, and which the
 * transaction service can reach by name after a crash.
 *
 * <p>A session belongs to the transaction in which it was created. All the sessions of one transaction share a branch,
 * and only the transaction manager can commit it. A session created outside a transaction is an ordinary one, in the
 * mode asked for, and refuses work inside a transaction. A {@link Connection} is only a handle, and costs nothing.
 */
public final class EnlistingConnectionFactory implements ConnectionFactory, AutoCloseable {
    private static final Duration BUILD_WAIT = Duration.ofSeconds(2);

    private final Broker broker;
    private final Lender lender;
    private final Registration registration;

    private EnlistingConnectionFactory(TransactionService service, Broker broker) {
        this.broker = broker;
        lender = new Lender(broker, service.transactionManager(), service.synchronizationRegistry());
        registration = service.register(broker);
        Errand.endsWithin(broker.pool().start(), BUILD_WAIT);
    }

    /**
     * Starts to build a factory for one broker.
     *
     * @param name how commit records refer to the broker. It must stay the same across restarts.
     * @param source the provider's own factory, and not another pool. If it is Artemis's and has the default {@code
     *     consumerWindowSize}, that is set to 0, so that no consumer hoards messages.
     */
    public static Builder builder(TransactionService service, String name, XAConnectionFactory source) {
        return new Builder(service, name, source);
    }

    @Override
    public Connection createConnection() throws JMSException {
        return ConnectionHandle.open(lender);
    }

    /** Always throws, because the pool and recovery have one user: see {@link Builder#credentials}. */
    @Override
    public Connection createConnection(@Nullable String user, @Nullable String password) throws JMSException {
        throw new JMSSecurityException(oneUser());
    }

    @Override
    public JMSContext createContext() {
        return createContext(JMSContext.AUTO_ACKNOWLEDGE);
    }

    @Override
    public JMSContext createContext(int sessionMode) {
        return ContextHandle.open(lender, sessionMode);
    }

    /** Always throws, because the pool and recovery have one user: see {@link Builder#credentials}. */
    @Override
    public JMSContext createContext(@Nullable String user, @Nullable String password) {
        throw new JMSSecurityRuntimeException(oneUser());
    }

    /** Always throws, because the pool and recovery have one user: see {@link Builder#credentials}. */
    @Override
    public JMSContext createContext(@Nullable String user, @Nullable String password, int sessionMode) {
        throw new JMSSecurityRuntimeException(oneUser());
    }

    private String oneUser() {
        return "Resource '" + name() + "' has one user. Give it to the builder's credentials(user, password).";
    }

    /** The name under which the broker is registered. */
    public String name() {
        return broker.name();
    }

    /** The state of the pool now. */
    public PoolReport pool() {
        Pool<?> links = broker.pool();
        int maxSize = links.settings().maxSize();
        return new PoolReport(name(), maxSize, links.active(), links.idle(), links.waiting(), links.timeouts());
    }

    /** Rolls back the undecided transactions that use the broker, waits for the decided ones, and closes the pool. */
    @Override
    public void close() {
        try {
            registration.close();
        } finally {
            broker.close();
        }
    }

    @Override
    public String toString() {
        return "EnlistingConnectionFactory '" + name() + "'";
    }

    /** The settings of a connection factory. */
    public static final class Builder {
        private final TransactionService service;
        private final String name;
        private final XAConnectionFactory source;

        private Connector connector;
        private int maxPoolSize = PoolSettings.DEFAULT_MAX_SIZE;
        private Duration maxWait = PoolSettings.DEFAULT_MAX_WAIT;
        private boolean stayOnCallerThread;

        private Builder(TransactionService service, String name, XAConnectionFactory source) {
            this.service = Objects.requireNonNull(service, "service");
            this.name = Objects.requireNonNull(name, "name");
            this.source = Objects.requireNonNull(source, "source");
            connector = source::createXAConnection;
        }

        /**
         * The most connections to lend at once: 1 to 10,000, and 10 by default. Each transaction takes one, and so does
         * each open session outside a transaction. Recovery has one more of its own.
         */
        public Builder maxPoolSize(int connections) {
            maxPoolSize = connections;
            return this;
        }

        /** How long a caller queues for a connection before it gets an error. 30 seconds by default. */
        public Builder maxWait(Duration limit) {
            maxWait = Objects.requireNonNull(limit, "maxWait");
            return this;
        }

        /** The user for all connections, recovery's too. By default, the one that the provider's factory has. */
        public Builder credentials(String user, @Nullable String password) {
            Objects.requireNonNull(user, "user");
            connector = () -> source.createXAConnection(user, password);
            return this;
        }

        /** Keeps prepare and commit on the thread that commits, for a provider that needs it. Off by default. */
        public Builder stayOnCallerThread(boolean stay) {
            stayOnCallerThread = stay;
            return this;
        }

        /**
         * Registers the broker, which starts its recovery, and opens the pool. It waits up to two seconds for the first
         * connection, and succeeds even if the broker is down.
         *
         * @throws IllegalArgumentException if a setting is out of range, or one of the provider's would break atomicity
         * @throws IllegalStateException if the name is taken
         */
        public EnlistingConnectionFactory build() {
            PoolSettings settings = new PoolSettings(
                    name,
                    maxPoolSize,
                    0,
                    maxWait,
                    PoolSettings.DEFAULT_MAX_LIFETIME,
                    PoolSettings.DEFAULT_IDLE_TIMEOUT);
            return new EnlistingConnectionFactory(service, new Broker(source, connector, settings, stayOnCallerThread));
        }
    }
}
