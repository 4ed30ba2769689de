package dev.maynard.queue.internal.xa;

import static java.util.Objects.requireNonNull;

import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.dtm.internal.hosting.StoreTenant;
import dev.maynard.dtm.resource.RecoveryConnection;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.LogSource;
import dev.maynard.queue.internal.engine.MemoryLimits;
import dev.maynard.queue.internal.engine.QueueEngine;
import dev.maynard.queue.internal.engine.UnitOfWork;
import dev.maynard.queue.internal.format.BranchName;
import dev.maynard.queue.operations.QueueSettings;
import jakarta.transaction.TransactionManager;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;

/** The queues as a transaction service knows them. Registering it opens their log. It starts no thread. */
public final class QueueResource implements StoreTenant {
    /** The name by which commit records and operators know the queues. */
    public static final String NAME = "maynard-queues";

    /** The branches that have started, and have not yet voted or ended. */
    final Map<BranchName, UnitOfWork> open = new ConcurrentHashMap<>();

    private final QueueSettings defaults;
    private final MemoryLimits limits;
    private final Runnable alarm;
    private volatile @Nullable QueueEngine engine;
    private volatile boolean closed;

    /** The alarm asks for {@link QueueEngine#maintain}, and rings at closing too. */
    public QueueResource(QueueSettings defaults, MemoryLimits limits, Runnable alarm) {
        this.defaults = defaults;
        this.limits = limits;
        this.alarm = alarm;
    }

    @Override
    public String logName() {
        return QueueEngine.LOG_NAME;
    }

    @Override
    public Guest receive(Log left, TransactionManager manager) throws IOException {
        QueueResource guest = new QueueResource(defaults, limits, () -> {});
        guest.engine = new QueueEngine(() -> left, engine().clock(), defaults, limits, () -> {});
        return new GuestQueues(guest, this, manager);
    }

    @Override
    public void moveIn(LogSource own, Clock clock) {
        try {
            engine = new QueueEngine(own, clock, defaults, limits, alarm);
        } catch (IOException e) {
            throw new UncheckedIOException(e.getMessage(), e);
        }
    }

    public QueueEngine engine() {
        return requireNonNull(engine, "The queues have not been registered.");
    }

    /** One that follows the queues to a new log, should another node take this one. */
    public QueueXaResource newXaResource() {
        return new QueueXaResource(this, null);
    }

    /** One that answers only for the present log. */
    QueueXaResource newBranchResource() {
        return new QueueXaResource(this, engine().logId());
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public boolean deliversMessages() {
        return true;
    }

    @Override
    public RecoveryConnection connect() {
        QueueXaResource resource = newBranchResource();
        return new RecoveryConnection() {
            @Override
            public XAResource xaResource() {
                return resource;
            }

            @Override
            public String serverIdentity() {
                return resource.serverIdentity();
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public void serviceClosed() {
        closed = true;
        engine().close();
        alarm.run();
    }

    boolean isClosed() {
        return closed;
    }
}
