package dev.maynard.dtm;

import static java.util.Objects.requireNonNull;

import dev.maynard.dtm.internal.Engine;
import dev.maynard.dtm.internal.Settings;
import dev.maynard.dtm.internal.branch.Names;
import dev.maynard.dtm.internal.environment.ServiceThreads;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.outcome.TransactionListener;
import dev.maynard.dtm.resource.Registration;
import dev.maynard.dtm.resource.ResourceManager;
import dev.maynard.log.internal.directory.DirectoryStore;
import dev.maynard.log.internal.sql.SqlStore;
import dev.maynard.log.internal.sql.StoreUrl;
import dev.maynard.log.internal.store.LogStore;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.UserTransaction;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A transaction manager, with its log and its recovery. Several can live in one JVM, each with a log of its own. */
public final class TransactionService implements AutoCloseable {
    /** How late a timeout or a retry can be. */
    private static final Duration TICK = Duration.ofMillis(25);

    private final LogStore store;
    private final ServiceThreads threads;
    private final Engine engine;
    private final UserTransaction userTransaction;
    private final TransactionSynchronizationRegistry registry;

    private TransactionService(LogStore store, Settings settings) throws IOException {
        this.store = store;
        this.threads = new ServiceThreads();
        try {
            this.engine = new Engine(store, threads.environment(new SecureRandom()), settings);
        } catch (IOException | RuntimeException e) {
            threads.close();
            throw e;
        }
        this.userTransaction = engine.transactions().newUserTransaction();
        this.registry = engine.transactions().newRegistry();
        Duration interval = settings.recoveryInterval();
        threads.tickEvery(interval.compareTo(TICK) < 0 ? interval : TICK, engine::tick);
    }

    public static Builder builder() {
        return new Builder();
    }

    /**
     * The Jakarta Transactions manager. It takes any {@code XAResource}, but after a crash it can finish only branches
     * that a {@linkplain #register registered} resource lists.
     */
    public TransactionManager transactionManager() {
        return engine.transactions();
    }

    public UserTransaction userTransaction() {
        return userTransaction;
    }

    public TransactionSynchronizationRegistry synchronizationRegistry() {
        return registry;
    }

    /**
     * Makes a resource known to recovery, which starts on it at once, in the background. The enlisting pools do this
     * for themselves.
     *
     * @throws IllegalStateException if its name is taken
     */
    public Registration register(ResourceManager resource) {
        return engine.register(resource);
    }

    /** What an operator can see and do. */
    public Operations operations() {
        return engine.operations();
    }

    public void addListener(TransactionListener listener) {
        engine.transactions().addListener(requireNonNull(listener, "The listener is null."));
    }

    /**
     * Refuses new transactions from now on, rolls back those that have not begun to commit, and waits for the others.
     * Call it before closing what transactions use.
     */
    public void drain() {
        engine.drain();
    }

    /** Drains, lets the registered resources close, and gives up the log. What is left in doubt waits in the log. */
    @Override
    public void close() {
        try (threads;
                store) {
            engine.close();
        } catch (IOException e) {
            LoggerFactory.getLogger(TransactionService.class).warn("The log store did not close cleanly", e);
        }
    }

    /** Settings for a service. Only the log's place must be given. */
    public static final class Builder {
        private static final Duration MAX_DURATION = Duration.ofDays(365);

        private String nodeName = "node";
        private String applicationName = Settings.DEFAULT_APPLICATION;
        private @Nullable Path logDirectory;
        private @Nullable StoreUrl logUrl;
        private Duration lease = Settings.DEFAULT_LEASE;
        private Duration defaultTimeout = Duration.ofSeconds(60);
        private Duration recoveryInterval = Duration.ofSeconds(5);
        private Duration logLockWait = Duration.ofSeconds(3);
        private Duration shutdownGrace = Duration.ofSeconds(10);
        private boolean parallelCommit = true;

        private Builder() {}

        /** A name for people, of up to 255 characters. Nothing rests on it: it may repeat, and change. */
        public Builder nodeName(String name) {
            this.nodeName = Names.checked("node name", name);
            return this;
        }

        /** Where the log lives. It must outlast the process, and is made if it is missing. */
        public Builder logDirectory(Path directory) {
            this.logDirectory = requireNonNull(directory, "The log directory is null.");
            return this;
        }

        /**
         * Keeps the log in a PostgreSQL, MariaDB or H2 database, whose driver must be on the class path. The nodes that
         * share it finish each other's transactions, so none needs a disk or a lasting name.
         */
        public Builder logUrl(String jdbcUrl) {
            return logUrl(jdbcUrl, null, null);
        }

        /** The same, with a user or password that is not in the URL. */
        public Builder logUrl(String jdbcUrl, @Nullable String user, @Nullable String password) {
            this.logUrl = new StoreUrl(requireNonNull(jdbcUrl, "The log's URL is null."), user, password);
            return this;
        }

        /**
         * The name that an application's nodes have in common on a shared store, of up to 255 characters. Only they
         * take in each other's queues, and show each other's unfinished work. Give each application its own.
         */
        public Builder applicationName(String name) {
            this.applicationName = Names.checked("application name", name);
            return this;
        }

        /**
         * How long this node may be silent on a shared store before another takes its log. 10 s by default, and at
         * least 1 s. A shorter one frees a frozen node's locks sooner, and lets a shorter pause abort its transactions.
         */
        public Builder lease(Duration lease) {
            this.lease = checked("lease", lease, Duration.ofSeconds(1));
            return this;
        }

        /** How long a transaction may take, unless its thread sets a timeout. 60 s by default. */
        public Builder defaultTimeout(Duration timeout) {
            this.defaultTimeout = checked("default timeout", timeout, Duration.ofMillis(1));
            return this;
        }

        /**
         * The pause between scans of a resource that has no known work. 5 s by default. Known work is retried sooner,
         * so this bounds only how long a late prepare of a dead process keeps its locks.
         */
        public Builder recoveryInterval(Duration interval) {
            this.recoveryInterval = checked("recovery interval", interval, Duration.ofMillis(1));
            return this;
        }

        /** How long {@link #start} waits for the directory's previous owner to let go. 3 s by default. */
        public Builder logLockWait(Duration wait) {
            this.logLockWait = checked("log lock wait", wait, Duration.ZERO);
            return this;
        }

        /** How long closing waits for commits that are under way. 10 s by default. */
        public Builder shutdownGrace(Duration grace) {
            this.shutdownGrace = checked("shutdown grace", grace, Duration.ZERO);
            return this;
        }

        /** Whether slow resources may prepare and commit side by side, on other threads. True by default. */
        public Builder parallelCommit(boolean parallel) {
            this.parallelCommit = parallel;
            return this;
        }

        /**
         * Opens the log, and starts the service.
         *
         * @throws UncheckedIOException if the log cannot be opened. Its cause may be a {@link
         *     dev.maynard.log.StoreInUseException} or a {@link dev.maynard.log.CorruptLogException}.
         */
        public TransactionService start() {
            Settings settings = new Settings(
                    nodeName, defaultTimeout, recoveryInterval, shutdownGrace, parallelCommit, applicationName, lease);
            try {
                LogStore store = openStore();
                try {
                    return new TransactionService(store, settings);
                } catch (IOException | RuntimeException e) {
                    try (store) {
                        throw e;
                    }
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e.getMessage(), e);
            }
        }

        private LogStore openStore() throws IOException {
            if (logUrl == null && logDirectory != null) return DirectoryStore.open(logDirectory, nodeName, logLockWait);
            if (logUrl != null && logDirectory == null) return SqlStore.open(logUrl, nodeName, lease);
            throw new IllegalStateException(
                    "The transaction service needs one place for its log: call logDirectory or logUrl"
                            + (logUrl == null ? "." : ", and not both."));
        }

        private static Duration checked(String what, Duration value, Duration least) {
            if (value.compareTo(least) < 0 || value.compareTo(MAX_DURATION) > 0) {
                throw new IllegalArgumentException(
                        "The " + what + " must be from " + least.toMillis() + " ms to 365 days, and is " + value + ".");
            }
            return value;
        }
    }
}
