package dev.maynard.acms.internal.server;

import dev.maynard.acms.management.ServerReport;
import dev.maynard.acms.procedure.ServerLimits;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The instances of one procedure server, and the tasks that wait for them. The pool's monitor guards its counts, and no
 * procedure runs inside it.
 */
public final class ServerPool {
    private static final Logger LOG = LoggerFactory.getLogger(ServerPool.class);
    private static final long REFILL_PAUSE_NANOS = TimeUnit.SECONDS.toNanos(5);

    private record Idle(Server server, long sinceNanos) {}

    private final String name;
    private final Callable<Server> source;
    private final Executor background;

    /** The last to be used comes first, so that the others grow old and the pool can shrink. */
    private final Deque<Idle> idle = new ArrayDeque<>();

    /** Tasks that may hold locks already. They go first, and only each other's number can shut them out. */
    private final Deque<CompletableFuture<Lease>> urgent = new ArrayDeque<>();

    private final Deque<CompletableFuture<Lease>> waiting = new ArrayDeque<>();
    private volatile ServerLimits limits;
    private int busy;
    private long replaced;

    /** A pool that is not active serves whoever still comes, but keeps no instance. */
    private boolean active;

    /** The place that the pool has taken to make up its minimum, and since when. */
    private @Nullable Object filling;

    private long fillingSinceNanos;
    private boolean refilling;
    private long nextRefillNanos = System.nanoTime();

    public ServerPool(String name, ServerLimits limits, Callable<Server> source, Executor background) {
        this.name = name;
        this.limits = limits;
        this.source = source;
        this.background = background;
    }

    public String name() {
        return name;
    }

    public ServerLimits limits() {
        return limits;
    }

    /** Asks for a place. Gives null if the wait list is full. Whoever stops waiting must {@link #withdraw}. */
    public synchronized @Nullable CompletableFuture<Lease> request(boolean holdsLocks) {
        if (busy < limits.max()) return CompletableFuture.completedFuture(lend());
        if (urgent.size() + (holdsLocks ? 0 : waiting.size()) >= limits.waitList()) return null;
        CompletableFuture<Lease> turn = new CompletableFuture<>();
        (holdsLocks ? urgent : waiting).add(turn);
        return turn;
    }

    /** Cancels a request, unless it has been granted. */
    @SuppressWarnings("CollectionUndefinedEquality") // Identity is what is meant.
    public synchronized void withdraw(CompletableFuture<Lease> turn) {
        if (waiting.remove(turn) || urgent.remove(turn)) turn.cancel(false);
    }

    /** Initializes the minimum number of instances, on this thread. */
    public void start() throws Exception {
        synchronized (this) {
            active = true;
        }
        fill();
    }

    /** Lets the instances end as they fall idle. */
    public synchronized void stop() {
        active = false;
        shrink();
    }

    public synchronized void resize(ServerLimits size) {
        limits = size;
        grant();
        tend();
    }

    /** Ends the instances that have stood idle too long, and makes up the minimum. */
    public synchronized void tend() {
        // An initialization that hangs must not keep a place from tasks, whose own might work.
        if (filling != null
                && System.nanoTime() - fillingSinceNanos >= limits.maxWait().toNanos()) {
            filling = null;
            vacate(null, false);
        }
        shrink();
        if (isShort() && !refilling && System.nanoTime() - nextRefillNanos >= 0) {
            refilling = true;
            background.execute(this::refill);
        }
    }

    public synchronized ServerReport report() {
        return new ServerReport(name, limits, busy, idle.size(), waiting.size() + urgent.size(), replaced);
    }

    Server newServer() throws Exception {
        return source.call();
    }

    synchronized void vacate(@Nullable Server server, boolean failed) {
        busy--;
        if (failed) replaced++;
        if (server != null) idle.addFirst(new Idle(server, System.nanoTime()));
        grant();
        if (!active || busy + idle.size() > limits.max()) shrink();
    }

    void retire(Server server) {
        background.execute(() -> {
            try {
                server.terminate();
            } catch (Throwable e) {
                LOG.warn("The termination procedure of server '{}' failed", name, e);
            }
        });
    }

    private Lease lend() {
        busy++;
        Idle ready = idle.pollFirst();
        return new Lease(this, ready == null ? null : ready.server());
    }

    private void grant() {
        while (busy < limits.max()) {
            CompletableFuture<Lease> next = urgent.isEmpty() ? waiting.poll() : urgent.poll();
            if (next == null) return;
            next.complete(lend());
        }
    }

    private void shrink() {
        long now = System.nanoTime();
        while (!idle.isEmpty()) {
            int size = busy + idle.size();
            boolean stale =
                    now - idle.getLast().sinceNanos() >= limits.idleTimeout().toNanos();
            if (active && size <= limits.max() && !(stale && size > limits.min())) return;
            retire(idle.removeLast().server());
        }
    }

    private boolean isShort() {
        return active && busy + idle.size() < limits.min();
    }

    private void fill() throws Exception {
        while (true) {
            Object place = new Object();
            synchronized (this) {
                if (!isShort() || filling != null) return;
                busy++;
                filling = place;
                fillingSinceNanos = System.nanoTime();
            }
            Server server = null;
            try {
                server = newServer();
            } finally {
                filled(place, server);
            }
        }
    }

    private synchronized void filled(Object place, @Nullable Server server) {
        if (place.equals(filling)) filling = null;
        else busy++; // It had been given up.
        vacate(server, false);
    }

    private void refill() {
        long pause = 0;
        try {
            fill();
        } catch (Throwable e) {
            pause = REFILL_PAUSE_NANOS;
            LOG.warn("Server '{}' is below its minimum, because its initialization procedure failed", name, e);
        }
        synchronized (this) {
            refilling = false;
            nextRefillNanos = System.nanoTime() + pause;
        }
    }
}
