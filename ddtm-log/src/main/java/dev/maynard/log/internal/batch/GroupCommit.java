package dev.maynard.log.internal.batch;

import dev.maynard.log.internal.store.AppendException;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.FateUnknownException;
import dev.maynard.log.internal.store.NotWrittenException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Puts appends in one order, and lets those that arrive together share a sync.
 *
 * <p>There is no writer thread and no timer. Appends join a chain by compare-and-set. A forcing thread that finds
 * nobody writing becomes the leader, and writes everything in the chain; the others sleep. A leader that steps down
 * looks at the chain afterwards, and a thread that joins tries to lead afterwards, so one of the two always sees the
 * other and no append is left waiting.
 */
public final class GroupCommit {
    /** A batch takes no more appends once it weighs this much. */
    public static final int FULL_BATCH_BYTES = 4 * 1024 * 1024;

    /** Past this much unwritten weight, a lazy append waits like a forced one. */
    private static final int MAX_LAZY_BYTES = 1024 * 1024;

    /** About as much processor time as one sleep and one waking cost. */
    private static final int MAX_YIELDS = 40;

    /** A leader lets others catch up only while a batch is this small. Past that the disk is no longer the limit. */
    private static final int GATHER_BELOW = 32;

    private static final int MAX_GATHER_ROUNDS = 8;

    private final BatchWriter writer;
    private final WaitPolicy policy = new WaitPolicy(System.nanoTime());
    private final AtomicReference<Append> newest;
    private final AtomicBoolean leading = new AtomicBoolean();
    private final AtomicReference<NotWrittenException> stopped = new AtomicReference<>();

    // Written only by the leader.
    private volatile Append lastTaken;
    private volatile long forcedAppends;

    public GroupCommit(BatchWriter writer, long nextPosition) {
        this.writer = writer;
        Append origin = new Append(Change.NOTHING, null, false);
        origin.firstPosition = nextPosition;
        origin.done = true;
        this.lastTaken = origin;
        this.newest = new AtomicReference<>(origin);
    }

    public long force(Change change) throws AppendException {
        return appendAndWait(change, true);
    }

    /** Waits for the write. It waits for a sync only if it shares its batch with a forced append. */
    public long appendPromptly(Change change) throws AppendException {
        return appendAndWait(change, false);
    }

    private long appendAndWait(Change change, boolean forced) throws AppendException {
        requireRunning();
        Append append = join(change, Thread.currentThread(), forced);
        await(append);
        AppendException failure = append.failure;
        if (failure instanceof NotWrittenException) throw new NotWrittenException(describe(failure), failure);
        if (failure != null) throw new FateUnknownException(describe(failure), failure);
        return append.firstPosition;
    }

    public long appendLazily(Change change) throws AppendException {
        requireRunning();
        if (latest().weightSoFar - lastTaken.weightSoFar > MAX_LAZY_BYTES) return force(change);
        return join(change, null, false).firstPosition;
    }

    /** Whether some append has not been written yet. */
    public boolean hasUnwritten() {
        return !latest().done;
    }

    /** How many forced changes have been made durable, not counting empty ones. */
    public long forcedAppends() {
        return forcedAppends;
    }

    public void requireRunning() throws NotWrittenException {
        NotWrittenException reason = stopped.get();
        if (reason != null) throw new NotWrittenException(describe(reason), reason.getCause());
    }

    /** Refuses all that is not being written already. When this returns, the writer is idle for good. */
    public void stop(String reason) {
        stopped.compareAndSet(null, new NotWrittenException(reason, null));
        await(join(Change.NOTHING, Thread.currentThread(), true));
    }

    private Append join(Change change, @Nullable Thread waiter, boolean forced) {
        Append append = new Append(change, waiter, forced);
        while (true) {
            Append previous = latest();
            append.previous = previous;
            append.firstPosition = previous.nextPosition();
            append.weightSoFar = previous.weightSoFar + change.weightBytes();
            if (newest.compareAndSet(previous, append)) return append;
        }
    }

    @SuppressWarnings("ThreadPriorityCheck") // See WaitPolicy.
    private void await(Append append) {
        boolean interrupted = false;
        int yields = 0;
        while (!append.done) {
            if (!leading.get() && leading.compareAndSet(false, true)) {
                lead(append);
            } else if (yields < MAX_YIELDS && policy.yields()) {
                yields++;
                Thread.yield();
            } else {
                append.asleep = true;
                if (!append.done) LockSupport.park(this);
                append.asleep = false;
                interrupted |= Thread.interrupted();
            }
        }
        if (interrupted) Thread.currentThread().interrupt();
    }

    private void lead(Append own) {
        List<Append> batch = List.of();
        try {
            if (!own.done) {
                if (own.isForced() && policy.yields()) gather();
                batch = takeBatch();
                write(batch);
            }
        } finally {
            leading.set(false);
            // The next leader first, so that the disk works while the others wake.
            wakeNextLeader();
            for (Append append : batch) {
                if (append.asleep) LockSupport.unpark(append.waiter);
            }
        }
    }

    /** Lets the threads of the last batch run for as long as they keep coming back, so that they share this sync. */
    @SuppressWarnings("ThreadPriorityCheck") // See WaitPolicy.
    private void gather() {
        for (int round = 0; round < MAX_GATHER_ROUNDS; round++) {
            Append seen = latest();
            if (seen.firstPosition - lastTaken.firstPosition >= GATHER_BELOW) return;
            Thread.yield();
            if (latest() == seen) return;
        }
    }

    private List<Append> takeBatch() {
        Append before = lastTaken;
        List<Append> batch = new ArrayList<>();
        for (Append append = latest(); append != null && append != before; append = append.previous) {
            Append previous = append.previous;
            if (previous != null && previous.weightSoFar - before.weightSoFar < FULL_BATCH_BYTES) batch.add(append);
        }
        Collections.reverse(batch);
        Append last = batch.get(batch.size() - 1);
        last.previous = null;
        lastTaken = last;
        return batch;
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Only the leader writes.
    private void write(List<Append> batch) {
        AppendException failure = stopped.get();
        try {
            if (failure == null) writer.write(batch);
        } catch (AppendException e) {
            failure = e;
        } catch (RuntimeException | Error e) {
            failure = new FateUnknownException("The log's writer broke off: " + e, e);
        }
        if (failure != null) {
            // After a failed sync the kernel may have dropped the pages, so a later sync would prove nothing.
            stopped.compareAndSet(null, new NotWrittenException("The log has stopped. " + describe(failure), failure));
        }
        int awaited = 0;
        int forced = 0;
        for (Append append : batch) {
            if (failure != null || append.waiter == null || append.change() == Change.NOTHING) continue;
            awaited++;
            if (append.isForced()) forced++;
        }
        forcedAppends += forced;
        policy.written(awaited, System.nanoTime());
        for (Append append : batch) {
            append.failure = failure;
            append.done = true;
        }
    }

    private void wakeNextLeader() {
        // A leader that has stepped in meanwhile will look for its own successor.
        for (Append append = latest(); append != null && !append.done && !leading.get(); append = append.previous) {
            if (append.waiter != null) {
                LockSupport.unpark(append.waiter);
                return;
            }
        }
    }

    @SuppressWarnings("NullAway") // The chain is never empty.
    private Append latest() {
        return newest.get();
    }

    private static String describe(AppendException failure) {
        return String.valueOf(failure.getMessage());
    }
}
