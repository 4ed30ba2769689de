package dev.maynard.adapters.internal.pool;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A bounded pool that serves waiters in the order of their arrival.
 *
 * <p>Whoever opens, holds or destroys a thing has one of {@code maxSize} permits, and a borrower opens one only when
 * none is idle or in place of one it destroyed. So there are never more than {@code maxSize} things.
 */
public final class Pool<T> implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Pool.class);

    private static final long TRUSTED_IDLE_NANOS = Duration.ofMillis(500).toNanos();
    /** A short {@code maxWait} is meant for the queue, and should not fail a slow TLS handshake. */
    private static final Duration LEAST_OPEN_WAIT = Duration.ofSeconds(10);

    private static final Duration UPKEEP_INTERVAL = Duration.ofMillis(500);
    private static final Duration CLOSE_WAIT = Duration.ofSeconds(2);

    private final PoolSettings settings;
    private final Lifecycle<T> lifecycle;
    private final Semaphore permits;
    private final Set<Slot<T>> slots = ConcurrentHashMap.newKeySet();
    private final AtomicLong breakages = new AtomicLong();
    private final AtomicLong timeouts = new AtomicLong();
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    private volatile Future<?> upkeep = closed;

    /** The most recently used comes first, so that the surplus grows old. Its monitor also guards {@link #size}. */
    private final ArrayDeque<Slot<T>> idle = new ArrayDeque<>();
    /** Things that exist or are being opened. */
    private int size;

    public Pool(PoolSettings settings, Lifecycle<T> lifecycle) {
        this.settings = settings;
        this.lifecycle = lifecycle;
        permits = new Semaphore(settings.maxSize(), true);
    }

    /** Starts the upkeep, and opens a first thing in the background. The result ends when that attempt has. */
    public Future<?> start() {
        CompletableFuture<Boolean> firstAttempt = new CompletableFuture<>();
        upkeep = Errand.start("pool-" + settings.name(), () -> {
            firstAttempt.complete(addIdle(1));
            do {
                evict();
                while (addIdle(settings.minIdle())) LOG.trace("Pool '{}' opened a spare.", settings.name());
            } while (!Errand.endsWithin(closed, UPKEEP_INTERVAL));
            return true;
        });
        return firstAttempt;
    }

    public Lease<T> borrow(Borrower borrower) throws PoolException {
        awaitPermit();
        Slot<T> slot;
        synchronized (idle) {
            slot = idle.pollFirst();
            if (slot == null) size++;
        }
        if (slot == null) return lend(open(), borrower, System.nanoTime());
        long now = System.nanoTime();
        return !slot.hasExpired(now) && isFit(slot, now) ? lend(slot, borrower, now) : replace(slot, borrower);
    }

    private void awaitPermit() throws PoolException {
        if (closed.isDone()) throw closedPool();
        try {
            if (!tryPermit() && !permits.tryAcquire(settings.maxWait().toNanos(), NANOSECONDS)) {
                timeouts.incrementAndGet();
                throw new PoolException(Shortage.explain(settings, leases(), waiting()), true, null);
            }
        } catch (InterruptedException e) {
            throw interrupted(e);
        }
        if (closed.isDone()) {
            permits.release(); // and so wakes the next waiter
            throw closedPool();
        }
    }

    private boolean tryPermit() {
        return !permits.hasQueuedThreads() && permits.tryAcquire();
    }

    private boolean isFit(Slot<T> slot, long now) {
        long seen = breakages.get();
        if (slot.breakagesSeen == seen && now - slot.idleSinceNanos < TRUSTED_IDLE_NANOS) return true;
        slot.breakagesSeen = seen;
        if (lifecycle.isAlive(slot.thing)) return true;
        noteBreakage();
        return false;
    }

    private Lease<T> lend(Slot<T> slot, Borrower borrower, long now) {
        Lease<T> lease = new Lease<>(this, slot, borrower, now);
        slot.lease = lease;
        return lease;
    }

    /** The caller has a permit and a place in {@link #size}, and loses both on failure. */
    private Slot<T> open() throws PoolException {
        long seen = breakages.get();
        CompletableFuture<Slot<T>> opening = Errand.start("connect-" + settings.name(), () -> {
            Slot<T> slot = new Slot<>(lifecycle.open(), settings, seen);
            slots.add(slot);
            return slot;
        });
        Duration limit = settings.maxWait().compareTo(LEAST_OPEN_WAIT) > 0 ? settings.maxWait() : LEAST_OPEN_WAIT;
        try {
            return opening.get(limit.toNanos(), NANOSECONDS);
        } catch (ExecutionException e) {
            vacate();
            Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
            throw new PoolException(
                    "Pool '" + settings.name() + "' cannot connect: " + cause.getMessage(), true, cause);
        } catch (TimeoutException e) {
            keepWhenDone(opening);
            timeouts.incrementAndGet();
            throw new PoolException(
                    "Pool '%s' cannot connect: no answer within %d ms.".formatted(settings.name(), limit.toMillis()),
                    true,
                    e);
        } catch (InterruptedException e) {
            keepWhenDone(opening);
            throw interrupted(e);
        }
    }

    private void keepWhenDone(CompletableFuture<Slot<T>> opening) {
        var unused = opening.whenComplete((slot, failure) -> {
            if (failure == null) giveBack(slot);
            else vacate();
        });
    }

    Lease<T> replace(Slot<T> slot, Borrower borrower) throws PoolException {
        destroy(slot);
        return lend(open(), borrower, System.nanoTime());
    }

    void giveBack(Slot<T> slot) {
        slot.lease = null;
        slot.idleSinceNanos = System.nanoTime();
        boolean kept;
        synchronized (idle) {
            kept = !closed.isDone() && !slot.hasExpired(slot.idleSinceNanos);
            if (kept) idle.addFirst(slot);
        }
        if (kept) permits.release();
        else discard(slot);
    }

    void discard(Slot<T> slot) {
        try {
            destroy(slot);
        } finally {
            vacate();
        }
    }

    void noteBreakage() {
        breakages.incrementAndGet();
    }

    private void destroy(Slot<T> slot) {
        lifecycle.destroy(slot.thing);
        slots.remove(slot);
    }

    private void vacate() {
        synchronized (idle) {
            size--;
        }
        permits.release();
    }

    /** Opens one more thing if fewer than {@code wanted} are idle, and says whether it did. */
    private boolean addIdle(int wanted) {
        if (idle() >= wanted || closed.isDone() || !tryPermit()) return false;
        boolean room;
        synchronized (idle) {
            room = size < settings.maxSize();
            if (room) size++;
        }
        if (!room) {
            permits.release();
            return false;
        }
        try {
            giveBack(open());
            return true;
        } catch (PoolException e) {
            LOG.debug("{}", e.getMessage());
            return false;
        }
    }

    private void evict() {
        for (Slot<T> stale = findStale(); stale != null && tryPermit(); stale = findStale()) {
            boolean stillIdle;
            synchronized (idle) {
                stillIdle = idle.removeLastOccurrence(stale);
            }
            if (stillIdle) discard(stale);
            else permits.release();
        }
    }

    private @Nullable Slot<T> findStale() {
        long now = System.nanoTime();
        long idleLimit = settings.idleTimeout().toNanos();
        synchronized (idle) {
            boolean surplus = idleLimit > 0 && idle.size() > settings.minIdle();
            for (var oldestFirst = idle.descendingIterator(); oldestFirst.hasNext(); ) {
                Slot<T> slot = oldestFirst.next();
                if (slot.hasExpired(now) || (surplus && now - slot.idleSinceNanos >= idleLimit)) return slot;
            }
            return null;
        }
    }

    private List<Lease<T>> leases() {
        return slots.stream().map(slot -> slot.lease).filter(Objects::nonNull).toList();
    }

    public PoolSettings settings() {
        return settings;
    }

    public int active() {
        return leases().size();
    }

    public int idle() {
        synchronized (idle) {
            return idle.size();
        }
    }

    public int waiting() {
        return permits.getQueueLength();
    }

    /** How many borrowers have ever waited in vain. */
    public long timeouts() {
        return timeouts.get();
    }

    /** Refuses waiters, destroys what is idle, and tells each borrower. What comes back later is destroyed then. */
    @Override
    public void close() {
        if (!closed.complete(true)) return;
        List<Slot<T>> unused;
        synchronized (idle) {
            unused = List.copyOf(idle);
            idle.clear();
        }
        permits.release();
        unused.forEach(this::destroy);
        leases().forEach(lease -> lease.borrower.poolClosed());
        // An embedded database keeps its files open until the last connection has come and gone.
        Errand.endsWithin(upkeep, CLOSE_WAIT);
    }

    private PoolException closedPool() {
        return new PoolException("Pool '" + settings.name() + "' is closed.", false, null);
    }

    private PoolException interrupted(InterruptedException e) {
        Thread.currentThread().interrupt();
        return new PoolException("Interrupted while waiting for pool '" + settings.name() + "'.", false, e);
    }
}
