package dev.maynard.acms.internal.controller;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.internal.catalog.InstalledTask;
import dev.maynard.acms.internal.catalog.Tally;
import dev.maynard.acms.management.RunningTask;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import jakarta.transaction.Status;
import jakarta.transaction.Transaction;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Admits requests and sees each through. A task runs on a thread of the monitor's while its caller waits, so that the
 * caller gets an answer even from a procedure that never returns.
 */
public final class Controller {
    private static final Logger LOG = LoggerFactory.getLogger(Controller.class);
    private static final int MAX_STUCK = 100;
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    /** What a request does inside its transaction. It is called again for each retry. */
    @FunctionalInterface
    interface Work {
        Reply run(Interpreter steps) throws Exception;
    }

    private final Facilities facilities;
    private final Executor workers;
    private final UnaryOperator<Runnable> decorator;
    private final AtomicLong ids = new AtomicLong();
    private final Map<Long, Run> runs = new ConcurrentHashMap<>();
    private final Set<String> identities = ConcurrentHashMap.newKeySet();
    private volatile boolean closing;

    public Controller(Facilities facilities, Executor workers, UnaryOperator<Runnable> decorator) {
        this.facilities = facilities;
        this.workers = workers;
        this.decorator = decorator;
    }

    Reply execute(Job job, Work work) {
        Identity identity = job.identity();
        if (identity == null)
            return execute(
                    new Run(ids.incrementAndGet(), job, facilities.clock().instant()), work);
        return alone(
                identity.id(),
                () -> execute(
                        new Run(ids.incrementAndGet(), job, facilities.clock().instant()), work));
    }

    /** Spares a second request the wait for the first one's row. It is that row, not this, that makes a repeat safe. */
    <T> T alone(String identity, Supplier<T> work) {
        if (!identities.add(identity)) throw Claims.stillRunning();
        try {
            return work.get();
        } finally {
            identities.remove(identity);
        }
    }

    private Reply execute(Run run, Work work) {
        runs.put(run.id, run);
        try {
            dispatch(run, work);
        } catch (Throwable e) {
            finish(run, null, e);
        }
        Tally tally = run.job.task().tally();
        try {
            Reply reply = run.answer.join();
            long waited = run.hold.waitedNanos();
            long committing = run.committingNanos();
            tally.completed(waited, System.nanoTime() - run.beganNanos - waited - committing, committing);
            return reply;
        } catch (CompletionException e) {
            throw noted(run, (TaskException) requireNonNull(e.getCause()));
        }
    }

    private void dispatch(Run run, Work work) {
        InstalledTask task = run.job.task();
        if (closing) throw new Abort(shuttingDown());
        if (task.tally().stuck().get() >= MAX_STUCK) {
            throw new Abort(
                    Verdicts.unavailable(MAX_STUCK + " runs of the task '" + task.name() + "' are hung.", null));
        }
        Transaction current = facilities.transaction();
        // A callback that runs after a commit still sees that transaction on its thread.
        Transaction callers = current == null || Run.statusOf(current) == Status.STATUS_COMMITTED ? null : current;
        run.hold.take(task.firstPool(run.job.after()), false);
        if (callers != null) perform(run, work, callers);
        else handOver(run, work);
    }

    private void handOver(Run run, Work work) {
        Runnable decorated = decorator.apply(() -> perform(run, work, null));
        workers.execute(() -> {
            try {
                decorated.run();
                if (runs.containsKey(run.id))
                    throw new IllegalStateException("The task decorator did not run the task.");
            } catch (Throwable e) {
                if (runs.containsKey(run.id)) finish(run, null, e);
                else LOG.warn("The task decorator failed after {}", run, e);
            }
        });
    }

    private void perform(Run run, Work work, @Nullable Transaction callers) {
        run.runOn(Thread.currentThread());
        Job job = run.job;
        Reply reply = null;
        Throwable failure = null;
        try {
            if (job.isRecorded()) facilities.store().schema().ensure();
            Transactor transactor = new Transactor(facilities, run);
            Interpreter steps = new Interpreter(facilities, run, transactor, callers == null);
            Callable<Reply> whole = () -> {
                escort(job.escort());
                return audited(job, work.run(steps));
            };
            reply = callers == null ? transactor.outermost(whole) : transactor.joined(callers, whole);
        } catch (Throwable e) {
            failure = e;
        }
        finish(run, reply, failure);
    }

    static void escort(Escort escort) throws Exception {
        try {
            escort.join();
        } catch (TaskException e) {
            throw new Abort(e);
        }
    }

    private Reply audited(Job job, Reply reply) throws SQLException {
        if (job.task().access().isAudited() && !reply.replayed()) {
            String event = reply instanceof Reply.Finished ? "completed" : "step";
            facilities
                    .store()
                    .audit()
                    .write(
                            event,
                            job.caller(),
                            job.task().toString(),
                            job.detail().get());
        }
        return reply;
    }

    private void finish(Run run, @Nullable Reply reply, @Nullable Throwable failure) {
        TaskException stopped = run.end();
        runs.remove(run.id);
        if (stopped != null) return;
        try {
            if (failure == null) run.answer.complete(requireNonNull(reply));
            else
                run.answer.completeExceptionally(
                        Verdicts.judge(failure, run.job.task().version().plan().refusals(), run));
        } finally {
            // Judging calls the application's exceptions, and the caller must not wait for ever if one of those fails.
            if (!run.answer.isDone())
                run.answer.completeExceptionally(new TaskException(Reason.FAILED, "The request failed."));
        }
    }

    private TaskException noted(Run run, TaskException verdict) {
        Job job = run.job;
        Tally tally = job.task().tally();
        if (run.hold.wasShed()) {
            tally.shed();
            return verdict;
        }
        switch (verdict.reason()) {
            case REFUSED, INVALID, KEY_REUSED, ALREADY_RUNNING, OUT_OF_STEP, NOT_FOUND -> tally.refused();
            default -> tally.failed();
        }
        if (job.task().access().isAudited()) {
            String event = verdict.reason().name().toLowerCase(Locale.ROOT).replace('_', '-');
            facilities
                    .store()
                    .audit()
                    .note(
                            event,
                            job.caller(),
                            job.task().toString(),
                            verdict.getMessage() + " " + job.detail().get());
        }
        return verdict;
    }

    public List<RunningTask> running() {
        return runs.values().stream()
                .map(Run::report)
                .sorted(Comparator.comparingLong(RunningTask::id))
                .toList();
    }

    /** Gives the task as it was. */
    public RunningTask cancel(long id) {
        Run run = runs.get(id);
        if (run == null) throw new NoSuchElementException("No task with the id " + id + " is running.");
        RunningTask report = run.report();
        if (run.stop(new TaskException(Reason.CANCELLED, "An operator cancelled the task, and it was rolled back.")))
            return report;
        throw new IllegalStateException("Task " + id + " is committing, and can no longer be cancelled.");
    }

    /** Enforces the time limits. */
    public void watch() {
        long now = System.nanoTime();
        for (Run run : runs.values()) run.watch(now);
    }

    public void close(Duration grace) {
        closing = true;
        awaitRuns(grace, run -> !run.answer.isDone());
        runs.values().forEach(run -> run.stop(shuttingDown()));
        awaitRuns(Duration.ofMillis(1500), run -> true);
        for (Run run : runs.values()) {
            run.answer.completeExceptionally(Verdicts.unknown("The monitor shut down during the commit.", null));
        }
    }

    private void awaitRuns(Duration limit, Predicate<Run> awaited) {
        long due = System.nanoTime() + limit.toNanos();
        while (System.nanoTime() - due < 0 && runs.values().stream().anyMatch(awaited))
            LockSupport.parkNanos(POLL_NANOS);
    }

    private static TaskException shuttingDown() {
        return Verdicts.unavailable("The monitor is shutting down.", null);
    }
}
