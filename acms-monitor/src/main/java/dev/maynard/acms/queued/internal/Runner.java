package dev.maynard.acms.queued.internal;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.controller.Captured;
import dev.maynard.acms.internal.controller.Verdicts;
import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.internal.store.Store;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.QueuedItem;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives one request one try. The task's transaction takes it from its queue, and no rollback of that counts as a
 * delivery, since the cause is not known until afterwards. The verdict then decides:
 *
 * <pre>
 * verdict                                             the request
 * busy, unavailable, already running, unknown         stays as it is
 * failed or timed out, with the database away         the same
 * failed or timed out                                 loses a delivery
 * any other                                           goes to the error queue
 * </pre>
 */
final class Runner {
    private static final Logger LOG = LoggerFactory.getLogger(Runner.class);
    private static final int MAX_LOGGED = 300;

    /** A task that is stopped gives its verdict a moment before its transaction lets go of the request. */
    private static final Duration RETURN_WAIT = Duration.ofSeconds(5);

    private final FrontDesk desk;
    private final Store store;
    private final TaskQueues queues;
    private final Transactions transactions;
    private final BiFunction<Caller, Runnable, Runnable> decorator;

    Runner(
            FrontDesk desk,
            Store store,
            TaskQueues queues,
            Transactions transactions,
            BiFunction<Caller, Runnable, Runnable> decorator) {
        this.desk = desk;
        this.store = store;
        this.queues = queues;
        this.transactions = transactions;
        this.decorator = decorator;
    }

    /** How a try ended. */
    enum End {
        DONE,
        FAILED,
        POSTPONED
    }

    End run(QueuedItem item) {
        try {
            Verdicts.judged("A request in " + item.queue(), () -> submit(item));
            return End.DONE;
        } catch (TaskException verdict) {
            return switch (verdict.reason()) {
                case BUSY, UNAVAILABLE, ALREADY_RUNNING, OUTCOME_UNKNOWN -> End.POSTPONED;
                case FAILED, TIMED_OUT -> isDatabaseThere() ? blame(item, verdict, false) : End.POSTPONED;
                default -> blame(item, verdict, true);
            };
        }
    }

    private boolean submit(QueuedItem item) {
        Captured request = StoredRequest.read(item);
        AtomicBoolean ran = new AtomicBoolean();
        Runnable submission = () -> {
            desk.submitCaptured(request, () -> queues.remove(item));
            ran.set(true);
        };
        decorator.apply(request.caller(), submission).run();
        if (ran.get()) return true;
        throw new IllegalStateException("The caller decorator did not run the request.");
    }

    /** An outage has many looks, and a wait for a connection may outlast the task's time limit. */
    private boolean isDatabaseThere() {
        try {
            store.schema().ensure();
            store.replies().find("");
            return true;
        } catch (Exception e) {
            LOG.debug("The monitor's database cannot be read", e);
            return false;
        }
    }

    private End blame(QueuedItem item, TaskException verdict, boolean forGood) {
        String reason = StoredRequest.reasonFor(verdict);
        transactions.run(() -> {
            Optional<Delivery> delivery = queues.take(item, RETURN_WAIT);
            if (delivery.isEmpty()) return false;
            if (forGood) delivery.get().reject(reason);
            else delivery.get().fail(reason);
            return forGood;
        });
        LOG.info("Request {} in {} did not succeed: {}", item.id(), item.queue(), Names.oneLine(reason, MAX_LOGGED));
        return End.FAILED;
    }
}
