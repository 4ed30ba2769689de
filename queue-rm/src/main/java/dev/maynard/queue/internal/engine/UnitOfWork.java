package dev.maynard.queue.internal.engine;

import static java.util.Objects.requireNonNull;

import dev.maynard.queue.internal.format.BranchName;
import dev.maynard.queue.internal.format.QueueRecord.Mark;
import dev.maynard.queue.internal.format.QueueRecord.Stage;
import dev.maynard.queue.internal.format.StoredItem;
import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueueException.Reason;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Puts and takes that commit together. It belongs to no thread, and serves for one transaction. Ending it also ends its
 * waiting takes. If the log stops before it is prepared, it is rolled back.
 */
public final class UnitOfWork {
    private static final int MAX_REASON_LENGTH = 1000;

    private final QueueEngine engine;
    private final @Nullable UUID onlyLog;

    /** Held while the work changes, and never while a take waits. */
    private final ReentrantLock lock = new ReentrantLock();

    private final Cancellation ending = new Cancellation();
    private @Nullable Work work;
    private Phase phase = Phase.OPEN;

    private enum Phase {
        OPEN,
        /** Committed, prepared, or of unknown fate. */
        GIVEN_UP,
        ROLLED_BACK
    }

    UnitOfWork(QueueEngine engine, @Nullable UUID onlyLog) {
        this.engine = engine;
        this.onlyLog = onlyLog;
    }

    <T> T with(Function<Work, T> step) {
        lock.lock();
        try {
            return step.apply(openWork());
        } finally {
            lock.unlock();
        }
    }

    public void put(String name, Item item) {
        requireNonNull(item, "The item is null.");
        lock.lock();
        try {
            openWork().put(name, item);
        } finally {
            lock.unlock();
        }
    }

    public Optional<Delivery> take(String name, Selection selection, Duration wait, Cancellation cancellation) {
        return take(name, selection, wait, cancellation, true);
    }

    /** Takes, and counts the delivery in the log unless the commit will come before the consumer sees the item. */
    Optional<Delivery> take(
            String name, Selection selection, Duration limit, Cancellation cancellation, boolean counted) {
        Wait wait = new Wait(engine.clock(), limit, cancellation, ending);
        Work own;
        lock.lock();
        try {
            own = openWork();
            own.requireRoomFor(1);
        } finally {
            lock.unlock();
        }
        Entry entry = own.opening.acquire(name, selection, wait);
        boolean delivered = false;
        lock.lock();
        try {
            if (!openWork().equals(own)) throw lostWithLog();
            if (entry == null) return Optional.empty();
            own.requireRoomFor(1);
            StoredItem stored = own.opening.log.readItem(entry.id);
            Mark mark = own.opening.log.markOf(entry).delivered();
            if (counted) own.mark(entry, mark);
            own.taken.put(entry, null);
            delivered = true;
            return Optional.of(new TakenItem(stored, mark, this, entry));
        } finally {
            lock.unlock();
            if (entry != null && !delivered) own.opening.putBack(entry);
        }
    }

    void fail(Entry entry, String reason) {
        String cut = cut(reason);
        lock.lock();
        try {
            if (phase == Phase.OPEN) requireNonNull(work).taken.put(entry, cut);
        } finally {
            lock.unlock();
        }
    }

    void excuse(Entry entry) {
        lock.lock();
        try {
            if (phase == Phase.OPEN) requireNonNull(work).excused.add(entry);
        } finally {
            lock.unlock();
        }
    }

    void reject(Entry entry, Mark delivered, String reason) {
        String cut = cut(reason);
        lock.lock();
        try {
            openWork()
                    .mark(
                            entry,
                            delivered.failed(cut, engine.clock().epochMillis()).at(Stage.REJECTED));
            entry.rejected = true;
        } finally {
            lock.unlock();
        }
    }

    private static String cut(String reason) {
        if (requireNonNull(reason, "The reason is null.").length() <= MAX_REASON_LENGTH) return reason;
        boolean splitsPair = Character.isHighSurrogate(reason.charAt(MAX_REASON_LENGTH - 1));
        return reason.substring(0, splitsPair ? MAX_REASON_LENGTH - 1 : MAX_REASON_LENGTH);
    }

    /** Commits in one phase. A failure has rolled it back, unless the reason is {@link Reason#OUTCOME_UNKNOWN}. */
    public void commit() {
        giveUp(Work::commit);
    }

    /**
     * Votes. From then on the engine knows the branch by its name, and this unit has no say in it.
     *
     * @return false if there is nothing to commit, and so no branch
     */
    public boolean prepare(BranchName branch) {
        return giveUp(own -> own.prepare(branch));
    }

    private boolean giveUp(Consumer<Work> step) {
        lock.lock();
        try {
            requireOpen();
            phase = Phase.GIVEN_UP;
            Work own = work;
            work = null;
            if (own == null || own.isEmpty()) return false;
            if (!own.opening.equals(engine.opening())) {
                phase = Phase.ROLLED_BACK;
                throw lostWithLog();
            }
            try {
                step.accept(own);
            } catch (RuntimeException | Error e) {
                // The next opening sees whether the step was written, and gives back the items if it was not.
                own.opening.log.fail(e);
                if (e instanceof QueueException refusal && refusal.reason() != Reason.OUTCOME_UNKNOWN) {
                    phase = Phase.ROLLED_BACK;
                }
                throw e;
            }
            return true;
        } finally {
            lock.unlock();
            ending.cancel();
        }
    }

    /** Rolls back, unless it has ended or voted. It never fails. */
    public void rollback() {
        lock.lock();
        try {
            if (phase != Phase.OPEN) return;
            phase = Phase.ROLLED_BACK;
            if (work != null && !work.isEmpty()) work.rollBack();
            work = null;
        } finally {
            lock.unlock();
            ending.cancel();
        }
    }

    /** Whether it has ended without effect, and has left no prepared branch. */
    public boolean isRolledBack() {
        lock.lock();
        try {
            return phase == Phase.ROLLED_BACK;
        } finally {
            lock.unlock();
        }
    }

    private Work openWork() {
        requireOpen();
        Opening current = engine.opening();
        current.log.requireWorking();
        if (onlyLog != null && !onlyLog.equals(current.log.id())) throw lostWithLog();
        if (work == null || (work.isEmpty() && !work.opening.equals(current))) work = new Work(current);
        if (!work.opening.equals(current)) throw lostWithLog();
        return work;
    }

    private void requireOpen() {
        if (phase == Phase.OPEN) return;
        throw new QueueException(
                Reason.ROLLED_BACK,
                phase == Phase.ROLLED_BACK
                        ? "The transaction has rolled back or timed out, and accepts no work."
                        : "The transaction has ended, and accepts no work.");
    }

    private static QueueException lostWithLog() {
        return new QueueException(
                Reason.ROLLED_BACK,
                "The queues' log failed during this transaction, which cannot commit. Begin it again.");
    }
}
