package dev.maynard.queue.internal.engine;

import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.log.internal.store.Log;
import dev.maynard.queue.internal.format.BranchName;
import dev.maynard.queue.internal.format.QueueRecord;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueueException.Reason;
import dev.maynard.queue.item.QueuedItem.State;
import dev.maynard.queue.operations.QueueSettings;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The queues in memory, from one opening of their log until it stops. One lock guards them all. No sync is waited for
 * and no body is read under it, so commits share their syncs.
 */
final class Opening {
    final QueueLog log;
    final Catalog catalog;
    final Inventory inventory;
    final Clock clock;
    final MemoryLimits limits;

    /** A branch is here from when its vote is durable until its end is. */
    final Map<BranchName, Work> prepared = Collections.synchronizedMap(new LinkedHashMap<>());

    private final ReentrantLock lock = new ReentrantLock();
    private final Runnable alarm;

    /** When upkeep will next look at the timers, unless the alarm rings. */
    private long upkeepAt;

    Opening(Log log, Clock clock, QueueSettings defaults, MemoryLimits limits, Runnable alarm) {
        this.log = new QueueLog(log, this::stopped);
        this.catalog = new Catalog(this.log, defaults);
        this.inventory = new Inventory(this.log, catalog, limits.items());
        this.limits = limits;
        this.clock = clock;
        this.alarm = alarm;
    }

    /** Runs a step under the lock, with the timers up to date, and then serves the takes that it has helped. */
    <T extends @Nullable Object> T locked(Supplier<T> step) {
        lock.lock();
        try {
            log.requireWorking();
            advance();
            T result = step.get();
            if (!inventory.stirred.isEmpty()) serveWaiters();
            if (inventory.nextDue() < upkeepAt) {
                upkeepAt = inventory.nextDue();
                alarm.run();
            }
            return result;
        } catch (QueueException refusal) {
            if (log.problem() == null && !inventory.stirred.isEmpty()) serveWaiters();
            throw refusal;
        } catch (RuntimeException | Error e) {
            // The step may be half done, as when the heap ran out. The log still has the truth.
            log.fail(e);
            throw e;
        } finally {
            lock.unlock();
        }
    }

    void update(Runnable step) {
        locked(() -> {
            step.run();
            return true;
        });
    }

    /** Shows in memory what is true already, whatever happens now. If the log has stopped, the next opening does. */
    void reflect(Runnable step) {
        try {
            update(step);
        } catch (RuntimeException | Error e) {
            log.fail(e);
        }
    }

    /** Looks at the queues, even if the log has stopped. */
    <T> T look(Supplier<T> view) {
        lock.lock();
        try {
            if (log.problem() == null) reflect(() -> {});
            return view.get();
        } finally {
            lock.unlock();
        }
    }

    private void advance() {
        if (inventory.nextDue() != QueueRecord.NEVER) inventory.advance(clock.epochMillis());
    }

    /** Returns when the timers next need a look, which is no later than a given time. */
    long planUpkeep(long latest) {
        return locked(() -> {
            upkeepAt = Math.min(latest, inventory.nextDue());
            return upkeepAt;
        });
    }

    /** Takes an item out of others' reach, or returns null. Nothing is written yet. */
    @Nullable
    Entry acquire(String name, Selection selection, Wait wait) {
        return find(name, selection, wait, true);
    }

    /** Waits as a take does, and leaves the item where it is. */
    boolean awaitItem(String name, Wait wait) {
        return find(name, Selection.BY_PRIORITY, wait, false) != null;
    }

    private @Nullable Entry find(String name, Selection selection, Wait wait, boolean takes) {
        KeyDigest key = KeyDigest.of(selection.key());
        while (!wait.isCancelled()) {
            boolean patient = wait.hasTimeLeft();
            Waiter waiter = locked(() -> {
                Waiter take =
                        new Waiter(catalog.behind(name), catalog.findSet(name), key, selection.byPriority(), takes);
                Entry entry = take.choose();
                if (entry != null && takes) inventory.setState(entry, State.TAKEN);
                if (entry != null || !patient) take.serve(entry);
                else take.standInLine();
                return take;
            });
            if (!patient) return waiter.handed();
            if (!waiter.isServed()) wait.sleep(waiter);
            if (!waiter.isServed()) update(waiter::leaveLine);
            Entry entry = waiter.handed();
            if (entry != null && !wait.isCancelled()) return entry;
            if (entry != null && takes) putBack(entry);
            if (Thread.currentThread().isInterrupted() && !wait.isCancelled()) {
                throw new QueueException(Reason.INTERRUPTED, "The wait on '" + name + "' was interrupted.");
            }
        }
        return null;
    }

    /** Undoes {@link #acquire}, for an item that no consumer has seen. */
    void putBack(Entry entry) {
        reflect(() -> inventory.setState(entry, State.READY));
    }

    private void serveWaiters() {
        advance();
        for (LiveQueue queue : inventory.stirred) {
            Iterator<Waiter> line = queue.waiters.iterator();
            while (queue.offers() && line.hasNext()) {
                Waiter waiter = line.next();
                Entry entry = waiter.choose();
                if (entry == null) continue;
                if (waiter.takes) inventory.setState(entry, State.TAKEN);
                waiter.serve(entry);
                line = queue.waiters.iterator();
            }
        }
        inventory.stirred.clear();
    }

    /** Has every waiting take look again, because what its name stands for may have changed. */
    void dismissWaiters() {
        lock.lock();
        try {
            for (LiveQueue queue : catalog.queues()) {
                for (Waiter waiter : List.copyOf(queue.waiters)) waiter.serve(null);
            }
        } finally {
            lock.unlock();
        }
    }

    private void stopped() {
        dismissWaiters();
        alarm.run();
    }
}
