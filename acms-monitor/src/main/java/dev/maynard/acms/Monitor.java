package dev.maynard.acms;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.access.Menu;
import dev.maynard.acms.access.UserProfile;
import dev.maynard.acms.demarcation.Demarcation;
import dev.maynard.acms.internal.Durations;
import dev.maynard.acms.internal.controller.JtaDemarcation;
import dev.maynard.acms.internal.desk.Settings;
import dev.maynard.acms.management.Management;
import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.dtm.TransactionService;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Runs the tasks of its applications. It keeps saved replies, conversations and the audit trail in tables of the
 * application's own database, which it makes when it first needs them.
 */
public final class Monitor implements AutoCloseable {
    private final Assembly parts;

    private Monitor(Settings settings) {
        parts = new Assembly(settings);
    }

    /** Give it the database that most tasks use, so that they commit in one phase. */
    public static Builder builder(TransactionService service, EnlistingDataSource database) {
        return new Builder(service, database);
    }

    /**
     * Checks an application. The first version of a name starts at once. A further one stands by for {@link
     * Management#swap}, and serves the conversations that began on it.
     *
     * @throws IllegalArgumentException naming each mistake in the definition
     * @throws IllegalStateException if that version is installed already, or a server's initialization fails
     */
    public void install(Application application) {
        parts.install(application.plan());
    }

    public Agent agent(Caller caller) {
        return new Agent(parts.desk(), caller);
    }

    public Management management() {
        return parts.management();
    }

    /** For Maynard's own agents. The types that it knows are internal, and may change. */
    public <T> T unwrap(Class<T> type) {
        return parts.find(type);
    }

    /** Refuses new requests, gives running tasks the shutdown grace, cancels the rest, and ends the servers. */
    @Override
    public void close() {
        parts.close();
    }

    /** The settings of a monitor. */
    public static final class Builder {
        private static final int MAX_CONVERSATIONS = 10_000_000;

        private final TransactionService service;
        private final EnlistingDataSource database;
        private final List<Application> applications = new ArrayList<>();
        private final List<UserProfile> profiles = new ArrayList<>();
        private @Nullable Validator validator;
        private Demarcation demarcation;
        private UnaryOperator<Runnable> taskDecorator = UnaryOperator.identity();
        private Clock clock = Clock.systemUTC();
        private @Nullable Menu menu;
        private Duration keyLifetime = Duration.ofHours(24);
        private Duration auditRetention = Duration.ofDays(90);
        private int maxConversationsPerUser = 20_000;
        private Duration shutdownGrace = Duration.ofSeconds(10);

        private Builder(TransactionService service, EnlistingDataSource database) {
            this.service = requireNonNull(service, "The transaction service is null.");
            this.database = requireNonNull(database, "The database is null.");
            this.demarcation = new JtaDemarcation(service);
        }

        /** Installs it at the start, as {@link Monitor#install} does. */
        public Builder application(Application application) {
            applications.add(requireNonNull(application, "The application is null."));
            return this;
        }

        /** The top menu, which may name only tasks installed at the start. By default each application has a menu. */
        public Builder menu(Menu top) {
            menu = requireNonNull(top, "The menu is null.");
            return this;
        }

        public Builder profile(UserProfile profile) {
            profiles.add(requireNonNull(profile, "The profile is null."));
            return this;
        }

        /** How long a saved reply answers for its idempotency key. 24 hours by default. */
        public Builder keyLifetime(Duration lifetime) {
            keyLifetime = Durations.checked("key lifetime", lifetime);
            return this;
        }

        /** How long the audit trail keeps an entry. 90 days by default. */
        public Builder auditRetention(Duration retention) {
            auditRetention = Durations.checked("audit retention", retention);
            return this;
        }

        /** The most unfinished conversations that one user may have. 20,000 by default. */
        public Builder maxConversationsPerUser(int count) {
            if (count < 1 || count > MAX_CONVERSATIONS) {
                throw new IllegalArgumentException(
                        "A user may have 1 to " + MAX_CONVERSATIONS + " conversations, and not " + count + ".");
            }
            maxConversationsPerUser = count;
            return this;
        }

        /** How long {@link Monitor#close} lets running tasks go on. 10 s by default. */
        public Builder shutdownGrace(Duration grace) {
            shutdownGrace = Durations.checked("shutdown grace", grace);
            return this;
        }

        /** Validates workspaces, in place of Bean Validation's default. */
        public Builder validator(Validator workspaces) {
            validator = requireNonNull(workspaces, "The validator is null.");
            return this;
        }

        public Builder demarcation(Demarcation transactions) {
            demarcation = requireNonNull(transactions, "The demarcation is null.");
            return this;
        }

        /**
         * Wraps each task before it leaves the submitter's thread for one of the monitor's, to carry thread-local state
         * such as a security or logging context.
         */
        public Builder taskDecorator(UnaryOperator<Runnable> decorator) {
            taskDecorator = requireNonNull(decorator, "The decorator is null.");
            return this;
        }

        /** Tells the time for hours, expiry and the audit trail. Time limits go by elapsed time. */
        public Builder clock(Clock time) {
            clock = requireNonNull(time, "The clock is null.");
            return this;
        }

        /**
         * Checks the definitions, and starts the applications.
         *
         * @throws IllegalArgumentException naming each mistake in an application, the menus or the profiles
         */
        public Monitor start() {
            Monitor monitor = new Monitor(new Settings(
                    service,
                    database,
                    validator != null
                            ? validator
                            : Validation.buildDefaultValidatorFactory().getValidator(),
                    demarcation,
                    taskDecorator,
                    clock,
                    menu,
                    List.copyOf(profiles),
                    keyLifetime,
                    auditRetention,
                    maxConversationsPerUser,
                    shutdownGrace));
            try {
                applications.forEach(monitor::install);
                monitor.parts.checkMenus();
                return monitor;
            } catch (RuntimeException e) {
                monitor.close();
                throw e;
            }
        }
    }
}
