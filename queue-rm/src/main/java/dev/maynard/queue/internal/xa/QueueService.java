package dev.maynard.queue.internal.xa;

import dev.maynard.dtm.TransactionService;
import dev.maynard.dtm.resource.Registration;
import dev.maynard.queue.internal.engine.MemoryLimits;
import dev.maynard.queue.internal.engine.QueueEngine;
import dev.maynard.queue.internal.engine.UnitOfWork;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueueException.Reason;
import dev.maynard.queue.operations.QueueSettings;
import jakarta.transaction.RollbackException;
import jakarta.transaction.SystemException;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The queues, running in a transaction service, with the one thread that does their upkeep. */
public final class QueueService {
    private static final Duration PAUSE_AFTER_ERROR = Duration.ofSeconds(1);

    private final TransactionManager manager;
    private final TransactionSynchronizationRegistry registry;
    private final Semaphore alarm = new Semaphore(0);
    private final QueueResource resource;
    private final Registration registration;

    private QueueService(TransactionService transactions, QueueSettings defaults) {
        this.manager = transactions.transactionManager();
        this.registry = transactions.synchronizationRegistry();
        this.resource = new QueueResource(defaults, MemoryLimits.ofThisHeap(), alarm::release);
        this.registration = transactions.register(resource);
    }

    public static QueueService start(TransactionService transactions, QueueSettings defaults) {
        QueueService service = new QueueService(transactions, defaults);
        Thread upkeep = new Thread(null, service::keepUp, "maynard-queues", 0, false);
        upkeep.setDaemon(true);
        upkeep.start();
        return service;
    }

    private void keepUp() {
        while (!resource.isClosed()) {
            Duration pause = PAUSE_AFTER_ERROR;
            try {
                pause = engine().maintain();
            } catch (RuntimeException | Error e) {
                LoggerFactory.getLogger(QueueService.class).error("The queues' upkeep failed, and will go on", e);
            }
            try {
                if (alarm.tryAcquire(pause.toMillis(), TimeUnit.MILLISECONDS)) alarm.drainPermits();
            } catch (InterruptedException e) {
                LoggerFactory.getLogger(QueueService.class).debug("Only closing ends the queues' upkeep", e);
            }
        }
    }

    public QueueEngine engine() {
        return resource.engine();
    }

    /** The queues' work in the calling thread's transaction, which they join if need be. Null outside one. */
    public @Nullable UnitOfWork joinTransaction() {
        if (registry.getTransactionKey() == null) return null;
        if (registry.getResource(resource) instanceof UnitOfWork joined) return joined;
        QueueXaResource branch = resource.newBranchResource();
        try {
            manager.getTransaction().enlistResource(branch);
        } catch (RollbackException | SystemException | IllegalStateException e) {
            throw new QueueException(
                    Reason.ROLLED_BACK, "The queues cannot join the transaction. " + e.getMessage(), e);
        }
        UnitOfWork unit = branch.associated();
        registry.putResource(resource, unit);
        return unit;
    }

    public QueueXaResource newXaResource() {
        return resource.newXaResource();
    }

    public void close() {
        registration.close();
        resource.serviceClosed();
    }
}
