package dev.maynard.acms.queued.internal;

import dev.maynard.queue.RecoverableQueue;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueReport;
import dev.maynard.queue.operations.QueueSettings;
import java.time.Duration;
import java.util.Iterator;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Works off one task's queue. A dispatcher walks the queue and hands each ready request to a worker. It takes nothing
 * itself, since only the task's own transaction may. A worker stays with its request through an outage, so the order is
 * kept, and a database that is down gets no more tries than there are workers.
 */
final class Lane {
    private static final Logger LOG = LoggerFactory.getLogger(Lane.class);
    private static final Duration FIRST_PAUSE = Duration.ofMillis(20);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);

    /** What the lanes of one initiator share. */
    record Shared(QueueOperations operations, Runner runner, int concurrency, Executor threads) {}

    private final RecoverableQueue queue;
    private final Supplier<Duration> opensIn;
    private final Shared shared;
    private final Slots slots = new Slots();

    /** @param opensIn how long until the task takes requests */
    Lane(RecoverableQueue queue, Supplier<Duration> opensIn, Shared shared) {
        this.queue = queue;
        this.opensIn = opensIn;
        this.shared = shared;
    }

    /** A request may have come, or the task may have opened. */
    void wake() {
        slots.changed();
    }

    void stop() {
        slots.stop();
    }

    /** Returns once the lane is stopped. */
    void dispatch() {
        while (!slots.isStopped()) {
            long seen = slots.changes();
            try {
                Duration closedFor = opensIn.get();
                if (!closedFor.isZero()) slots.awaitChange(seen, closedFor);
                else if (!walk()) slots.awaitWork(seen, () -> queue.awaitItem(Slots.FOR_EVER));
            } catch (RuntimeException | Error e) {
                recoverFrom(e);
            }
        }
    }

    /** Hands out what the queue holds now. Returns false if there was nothing to hand out. */
    private boolean walk() {
        boolean found = false;
        Iterator<QueuedItem> items = queue.browse().iterator();
        while (slots.awaitFewerThan(shared.concurrency()) && items.hasNext()) {
            QueuedItem item = items.next();
            if (!item.queue().equals(queue.name())) throw new IllegalStateException("A task's queue cannot be a set.");
            if (item.state() != QueuedItem.State.READY) continue;
            QueueSettings settings = settingsIfOpen().orElse(null);
            // A task that has closed is no reason to wait on the queue, whose requests are still ready.
            if (settings == null) return !opensIn.get().isZero();
            // A crash counts against all that are running, so only a request that runs alone may lose its last chance.
            boolean alone = item.key().isEmpty() || item.deliveryCount() >= Math.max(1, settings.maxDeliveries() - 1);
            if (alone && !slots.awaitFewerThan(1)) break;
            found |= handOut(item);
            if (alone) slots.awaitFewerThan(1);
        }
        return found;
    }

    private boolean handOut(QueuedItem item) {
        String request = item.key().orElse("");
        if (!slots.hold(request)) return false;
        try {
            shared.threads().execute(() -> {
                try {
                    work(item);
                } catch (RuntimeException | Error e) {
                    recoverFrom(e);
                } finally {
                    slots.free(request);
                }
            });
            return true;
        } catch (RuntimeException | Error e) {
            slots.free(request);
            throw e;
        }
    }

    private void work(QueuedItem seen) {
        Duration pause = FIRST_PAUSE;
        while (!slots.isStopped()) {
            QueueSettings settings = settingsIfOpen().orElse(null);
            QueuedItem item = settings == null ? null : readyNow(seen).orElse(null);
            if (settings == null || item == null) return;
            Runner.End end = shared.runner().run(item);
            // A queue that is its own error queue offers a failed request again at once, and for ever.
            if (end == Runner.End.FAILED && settings.errorQueue().equals(queue.name())) slots.rest(LONGEST_PAUSE);
            if (end != Runner.End.POSTPONED) return;
            slots.changed();
            slots.rest(pause);
            pause = pause.multipliedBy(2);
            if (pause.compareTo(LONGEST_PAUSE) > 0) pause = LONGEST_PAUSE;
        }
    }

    /** The item that a take by this one's key would give. An item with no key is none of the initiator's making. */
    private Optional<QueuedItem> readyNow(QueuedItem seen) {
        return seen.key()
                .map(queue::browseByKey)
                .orElseGet(() -> queue.browse().filter(item -> item.id() == seen.id()))
                .filter(item -> item.state() == QueuedItem.State.READY)
                .findFirst();
    }

    private Optional<QueueSettings> settingsIfOpen() {
        return shared.operations()
                .find(queue.name())
                .filter(report -> !report.removalStopped() && opensIn.get().isZero())
                .map(QueueReport::settings);
    }

    private void recoverFrom(Throwable failure) {
        if (failure instanceof QueueException e && e.reason() == QueueException.Reason.CLOSED) slots.stop();
        if (slots.isStopped()) return;
        LOG.warn("The requests in {} are held up, and will be tried again", queue, failure);
        slots.rest(LONGEST_PAUSE);
    }
}
