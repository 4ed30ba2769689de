package dev.maynard.dtm.internal;

import dev.maynard.dtm.internal.branch.Names;
import dev.maynard.dtm.internal.commit.Coordinator;
import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.dtm.internal.environment.Environment;
import dev.maynard.dtm.internal.hosting.Hosting;
import dev.maynard.dtm.internal.hosting.Note;
import dev.maynard.dtm.internal.hosting.Seat;
import dev.maynard.dtm.internal.hosting.StoreTenant;
import dev.maynard.dtm.internal.hosting.Tenancy;
import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.dtm.internal.jta.LiveTransactions;
import dev.maynard.dtm.internal.jta.ThreadTransactions;
import dev.maynard.dtm.internal.operator.OperatorDesk;
import dev.maynard.dtm.internal.recovery.Backlog;
import dev.maynard.dtm.internal.recovery.Recovery;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.resource.Registration;
import dev.maynard.dtm.resource.ResourceManager;
import dev.maynard.log.internal.store.LogStore;
import dev.maynard.log.internal.store.SharedStore;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A whole transaction service, with no thread, clock or disk of its own. The real service and the simulator both run
 * one, and call {@link #tick} as time passes.
 */
public final class Engine {

    private final LogStore store;
    private final Settings settings;
    private final Clock clock;
    private final LiveTransactions live = new LiveTransactions();
    private final Journal journal;
    private final Recovery recovery;
    private final @Nullable Hosting hosting;
    private final ThreadTransactions transactions;
    private final Operations operations;
    private final List<ResourceManager> registered = new CopyOnWriteArrayList<>();
    private final ReentrantLock registering = new ReentrantLock();
    private final AtomicBoolean closed = new AtomicBoolean();

    /** Opens the transaction log in a store, which stays the caller's to close. */
    public Engine(LogStore store, Environment environment, Settings settings) throws IOException {
        Backlog backlog = new Backlog();
        this.store = store;
        this.settings = settings;
        this.clock = environment.clock();
        Seat seat = store instanceof SharedStore shared
                ? new Seat(
                        shared,
                        Journal.LOG_NAME,
                        environment.random(),
                        Note.of(settings.applicationName(), settings.nodeName()))
                : null;
        this.journal = new Journal(
                seat == null ? () -> store.open(Journal.LOG_NAME) : seat, environment.random(), backlog::adopt);
        this.recovery = new Recovery(backlog, journal, environment, settings.recoveryInterval(), live::contains);
        this.hosting =
                seat == null ? null : new Hosting(seat, settings.lease(), journal, recovery.reach(), environment);
        Coordinator coordinator = new Coordinator(journal, recovery, environment, settings.parallel(), live::count);
        this.transactions = new ThreadTransactions(coordinator, journal, live, environment, settings.defaultTimeout());
        this.operations = new OperatorDesk(
                settings.nodeName(),
                live,
                recovery,
                journal,
                () -> Optional.ofNullable(hosting).map(Hosting::report),
                clock);
    }

    public ThreadTransactions transactions() {
        return transactions;
    }

    public Operations operations() {
        return operations;
    }

    /** Starts the timeouts and recovery passes that are due. It never blocks. */
    public void tick() {
        live.expire(clock.nanos());
        recovery.tick();
        if (hosting != null) hosting.tick();
    }

    public Registration register(ResourceManager resource) {
        String name = Names.checked("resource name", resource.name());
        if (closed.get()) throw new IllegalStateException("The transaction service is closed.");
        Tenancy tenancy;
        registering.lock();
        try {
            tenancy = resource instanceof StoreTenant tenant ? lodge(tenant) : null;
            recovery.register(resource);
            registered.add(resource);
        } finally {
            registering.unlock();
        }
        AtomicBoolean open = new AtomicBoolean(true);
        return () -> {
            if (!open.getAndSet(false) || !registered.remove(resource)) return;
            live.drain(resource, "Resource '" + name + "' was closed.", settings.shutdownGrace());
            recovery.unregister(name, settings.shutdownGrace());
            if (tenancy != null) tenancy.end();
        };
    }

    private @Nullable Tenancy lodge(StoreTenant tenant) {
        // Before it opens its log, which would fence the tenant that has the name.
        recovery.requireUnregistered(tenant.name());
        if (hosting != null) return hosting.lodge(tenant, transactions);
        tenant.moveIn(() -> store.open(tenant.logName()), clock);
        return null;
    }

    public void drain() {
        transactions.stopIntake();
        live.drain("The transaction service is shutting down.", settings.shutdownGrace());
    }

    public void close() {
        if (closed.getAndSet(true)) return;
        drain();
        recovery.close(settings.shutdownGrace());
        if (hosting != null) hosting.endTenancies();
        for (ResourceManager resource : List.copyOf(registered)) {
            try {
                if (registered.remove(resource)) resource.serviceClosed();
            } catch (RuntimeException e) {
                logger().warn("Resource '{}' did not close cleanly", resource.name(), e);
            }
        }
        if (hosting != null) hosting.handOver(live.count() == 0, settings.shutdownGrace());
        journal.close();
    }

    /** Not a constant, here or in any class that a start loads: setting up logging would take a fifth of the start. */
    private static Logger logger() {
        return LoggerFactory.getLogger(Engine.class);
    }
}
