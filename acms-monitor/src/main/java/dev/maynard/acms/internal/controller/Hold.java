package dev.maynard.acms.internal.controller;

import dev.maynard.acms.internal.Durations;
import dev.maynard.acms.internal.server.Lease;
import dev.maynard.acms.internal.server.Server;
import dev.maynard.acms.internal.server.ServerPool;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The one server that a run has or waits for. It keeps it from one step to the next on the same pool, and never holds
 * two, so that pools cannot deadlock on each other's places.
 */
final class Hold {
    private final Runnable checkStopped;
    private volatile @Nullable Lease lease;
    private volatile @Nullable Runnable withdrawal;
    private volatile long waitedNanos;
    private volatile boolean shed;

    Hold(Runnable checkStopped) {
        this.checkStopped = checkStopped;
    }

    Lease take(ServerPool pool, boolean holdsLocks) {
        Lease held = lease;
        if (held != null && held.pool() == pool) return held;
        release();
        CompletableFuture<Lease> turn = pool.request(holdsLocks);
        if (turn == null) throw shed("The wait list of the server '" + pool.name() + "' is full. Try again.");
        held = turn.isDone() ? turn.join() : await(pool, turn);
        lease = held;
        return held;
    }

    private Lease await(ServerPool pool, CompletableFuture<Lease> turn) {
        long began = System.nanoTime();
        Duration limit = pool.limits().maxWait();
        withdrawal = () -> pool.withdraw(turn);
        try {
            checkStopped.run();
            turn.get(limit.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (Abort | ExecutionException | TimeoutException | java.util.concurrent.CancellationException e) {
            // The withdrawal settles whether the place was granted.
        }
        pool.withdraw(turn);
        withdrawal = null;
        waitedNanos = waitedNanos() + System.nanoTime() - began;
        if (!turn.isCancelled()) return turn.join();
        checkStopped.run();
        throw shed("No instance of the server '" + pool.name() + "' came free in " + Durations.inWords(limit)
                + ". Try again.");
    }

    private Abort shed(String message) {
        shed = true;
        return new Abort(Verdicts.busy(message, null));
    }

    /** Gives the instance. A server that cannot be initialized is as good as down. */
    Server server(ServerPool pool, boolean holdsLocks) {
        Lease held = take(pool, holdsLocks);
        try {
            return held.server();
        } catch (Throwable e) {
            LoggerFactory.getLogger(Hold.class)
                    .warn("The initialization procedure of server '{}' failed", pool.name(), e);
            throw new Abort(Verdicts.unavailable("The server '" + pool.name() + "' cannot be started.", e));
        }
    }

    void release() {
        Lease held = lease;
        lease = null;
        if (held != null) held.release();
    }

    /** Any thread may call this. */
    void discard() {
        Lease held = lease;
        if (held != null) held.discard();
    }

    /** Any thread may call this. */
    void stopWaiting() {
        Runnable withdraw = withdrawal;
        if (withdraw != null) withdraw.run();
    }

    boolean isWaiting() {
        return withdrawal != null;
    }

    boolean wasShed() {
        return shed;
    }

    long waitedNanos() {
        return waitedNanos;
    }
}
