package dev.maynard.adapters.jms.internal.broker;

import dev.maynard.adapters.internal.pool.Borrower;
import dev.maynard.adapters.internal.pool.Errand;
import dev.maynard.adapters.internal.pool.Lease;
import dev.maynard.adapters.internal.pool.Lifecycle;
import dev.maynard.adapters.internal.pool.Pool;
import dev.maynard.adapters.internal.pool.PoolException;
import dev.maynard.adapters.internal.pool.PoolSettings;
import dev.maynard.dtm.resource.RecoveryConnection;
import dev.maynard.dtm.resource.TwoPhaseResource;
import jakarta.jms.JMSException;
import jakarta.jms.JMSSecurityException;
import jakarta.jms.ResourceAllocationException;
import jakarta.jms.XAConnectionFactory;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import javax.transaction.xa.XAException;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A named broker: its pool, and its connections for recovery. */
public final class Broker implements TwoPhaseResource {
    private static final Logger LOG = LoggerFactory.getLogger(Broker.class);
    private static final Duration CONNECT_WAIT = Duration.ofSeconds(30);
    private static final Duration CLOSE_WAIT = Duration.ofSeconds(5);

    private final Connector connector;
    private final boolean staysOnCallerThread;
    private final Pool<Link> pool;
    private final Set<Link> pooled = ConcurrentHashMap.newKeySet();
    private final AtomicReference<String> lastIdentity = new AtomicReference<>("");
    private volatile boolean closed;

    private record Claim(@Nullable Object transactionKey) implements Borrower {}

    public Broker(XAConnectionFactory source, Connector connector, PoolSettings settings, boolean staysOnCallerThread) {
        Artemis.adjust(settings.name(), source);
        this.connector = connector;
        this.staysOnCallerThread = staysOnCallerThread;
        pool = new Pool<>(settings, new PooledLinks());
    }

    @Override
    public String name() {
        return pool.settings().name();
    }

    @Override
    public boolean deliversMessages() {
        return true;
    }

    @Override
    public boolean staysOnCallerThread() {
        return staysOnCallerThread;
    }

    public Pool<?> pool() {
        return pool;
    }

    boolean isClosed() {
        return closed;
    }

    Lease<Link> borrow(@Nullable Object transactionKey) throws JMSException {
        try {
            Lease<Link> lease = pool.borrow(new Claim(transactionKey));
            return lease.get().failure() == null ? lease : lease.replace();
        } catch (PoolException e) {
            throw Errors.causedBy(
                    e.getCause() instanceof JMSSecurityException
                            ? new JMSSecurityException(e.getMessage())
                            : new ResourceAllocationException(e.getMessage()),
                    e);
        }
    }

    private Link open() throws JMSException {
        Link link = Link.open(name(), connector);
        String before = lastIdentity.getAndSet(link.identity());
        if (!before.isEmpty() && !before.equals(link.identity())) {
            LOG.warn(
                    "Resource '{}' has reached another broker than before. Recovery finishes only the branches of the"
                            + " one that it reaches: give each broker of a cluster a factory of its own.",
                    name());
        }
        return link;
    }

    @Override
    public RecoveryConnection connect() throws Exception {
        CompletableFuture<Link> opening = Errand.start("connect-" + name(), this::open);
        try {
            return new XaCalls(name(), opening.get(CONNECT_WAIT.toSeconds(), TimeUnit.SECONDS));
        } catch (Exception e) {
            var unused = opening.thenAccept(Link::close);
            throw e.getCause() instanceof JMSException refusal ? refusal : e;
        }
    }

    /**
     * Cuts a link, and makes one attempt in the background to roll its branch back from a new one. No scan lists an
     * unprepared branch, and Artemis would keep its messages from all consumers until its own timeout.
     */
    void rollBackElsewhere(Link old, Xid xid) {
        var unused = Errand.start("rollback-" + name(), () -> {
            old.close();
            try (XaCalls fresh = new XaCalls(name(), open())) {
                fresh.rollback(xid);
            } catch (JMSException | XAException e) {
                LOG.debug("Resource '{}' leaves a branch to its broker.", name(), e);
            }
            return true;
        });
    }

    @Override
    public void serviceClosed() {
        close();
    }

    /** Closes the pool, and the connections that sessions outside a transaction still hold. */
    public void close() {
        closed = true;
        pool.close();
        CompletableFuture<?>[] cuts = pooled.stream().map(Link::cut).toArray(CompletableFuture<?>[]::new);
        Errand.endsWithin(CompletableFuture.allOf(cuts), CLOSE_WAIT);
    }

    private final class PooledLinks implements Lifecycle<Link> {
        @Override
        public Link open() throws JMSException {
            Link link = Broker.this.open();
            pooled.add(link);
            return link;
        }

        @Override
        public boolean isAlive(Link link) {
            return link.isAlive();
        }

        @Override
        public void destroy(Link link) {
            link.close();
            pooled.remove(link);
        }
    }
}
