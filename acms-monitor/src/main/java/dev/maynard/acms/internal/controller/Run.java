package dev.maynard.acms.internal.controller;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.demarcation.Demarcation;
import dev.maynard.acms.internal.Durations;
import dev.maynard.acms.internal.store.Digests;
import dev.maynard.acms.management.RunningTask;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.procedure.TaskContext;
import dev.maynard.dtm.internal.jta.Stoppable;
import jakarta.transaction.Status;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One request, from its submission until its thread lets go of it. Its own thread and a stopper (the watchdog, an
 * operator, shutdown) race to answer the caller. The stopper may say "rolled back" only once it has made sure of that:
 *
 * <pre>
 * the run's transaction     stop does                               the caller hears
 * not begun, or undecided   dooms it, and refuses any further one   the stopper's reason, at once
 * decided to commit         nothing                                 the result; "unknown" if commit hangs
 * </pre>
 *
 * A thread that has not come back a second after a stop is stuck: it is interrupted, and its server is replaced.
 */
final class Run implements TaskContext {
    private static final Logger LOG = LoggerFactory.getLogger(Run.class);
    private static final long STOP_GRACE_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long COMMIT_GRACE_NANOS = TimeUnit.SECONDS.toNanos(10);

    /** How long a request waits for the same request on another node, while it holds a server and a connection. */
    private static final Duration CLAIM_WAIT = Duration.ofSeconds(5);

    /** When a time limit runs out. */
    record Deadline(long nanos, Duration limit) {}

    final long id;
    final Job job;
    final Hold hold = new Hold(this::checkStopped);
    final CompletableFuture<Reply> answer = new CompletableFuture<>();
    final long beganNanos = System.nanoTime();

    private final Instant submitted;
    private volatile Deadline deadline;
    private volatile @Nullable TaskException stopped;
    private volatile boolean claiming;
    private volatile boolean committing;
    private volatile long committingNanos;

    /** Outermost first. That one stays here after it commits. */
    private final List<Transaction> transactions = new ArrayList<>(2);

    private @Nullable Thread thread;
    private long stoppedNanos;
    private boolean stuck;
    private boolean ended;

    Run(long id, Job job, Instant submitted) {
        this.id = id;
        this.job = job;
        this.submitted = submitted;
        Duration limit = job.task().timeLimit();
        this.deadline = new Deadline(beganNanos + limit.toNanos(), limit);
    }

    // The run's own thread

    synchronized void runOn(Thread worker) {
        thread = worker;
    }

    /** Call {@link #checkStopped} afterwards: a stop that came earlier did not see this transaction. */
    synchronized void entered(Transaction transaction) {
        transactions.add(transaction);
    }

    synchronized void left(Transaction transaction) {
        transactions.remove(transaction);
    }

    void checkStopped() {
        Deadline due = deadline;
        if (stopped == null && System.nanoTime() - due.nanos() >= 0) stop(timedOut(due));
        TaskException why = stopped;
        if (why != null) throw new Abort(why);
    }

    /** Holds the work to a limit too, if that ends sooner than the present one. */
    <T extends @Nullable Object> T within(Duration limit, Callable<T> work) throws Exception {
        Deadline outer = deadline;
        long due = System.nanoTime() + limit.toNanos();
        if (due - outer.nanos() < 0) deadline = new Deadline(due, limit);
        try {
            T result = work.call();
            checkStopped();
            return result;
        } finally {
            deadline = outer;
        }
    }

    /** A request that runs out of time here has met its twin, which may yet commit. So it is not told "rolled back". */
    <T extends @Nullable Object> T claiming(Callable<T> claim) throws Exception {
        claiming = true;
        try {
            return within(CLAIM_WAIT, claim);
        } finally {
            claiming = false;
        }
    }

    void commit(Demarcation.Scope scope) throws Exception {
        long began = System.nanoTime();
        committing = true;
        try {
            scope.commit();
        } finally {
            committing = false;
            committingNanos = committingNanos() + System.nanoTime() - began;
        }
    }

    long committingNanos() {
        return committingNanos;
    }

    /** After this, nothing stops or interrupts the thread. Gives the reason if it was stopped. */
    synchronized @Nullable TaskException end() {
        ended = true;
        if (stuck) {
            Thread.interrupted();
            job.task().tally().stuck().decrementAndGet();
        }
        hold.release();
        return stopped;
    }

    // Stoppers

    /** Returns false if it is too late. */
    synchronized boolean stop(TaskException why) {
        if (stopped != null) return true;
        if (ended || (!transactions.isEmpty() && !doom(transactions.get(0), why))) return false;
        transactions.forEach(transaction -> doom(transaction, why));
        stopped = why;
        stoppedNanos = System.nanoTime();
        hold.stopWaiting();
        answer.completeExceptionally(why);
        return true;
    }

    /** Whether the transaction is sure not to commit. */
    private static boolean doom(Transaction transaction, TaskException why) {
        return ((Stoppable) transaction).stop(why.getMessage()) || isRolledBack(transaction);
    }

    static boolean isRolledBack(Transaction transaction) {
        int status = statusOf(transaction);
        return status == Status.STATUS_ROLLEDBACK || status == Status.STATUS_ROLLING_BACK;
    }

    static int statusOf(Transaction transaction) {
        try {
            return transaction.getStatus();
        } catch (SystemException e) {
            return Status.STATUS_UNKNOWN;
        }
    }

    void watch(long nowNanos) {
        Deadline due = deadline;
        if (stopped != null) {
            giveUpIfDue(nowNanos);
        } else if (nowNanos - due.nanos() >= 0
                && !stop(timedOut(due))
                && nowNanos - due.nanos() >= COMMIT_GRACE_NANOS) {
            answer.completeExceptionally(Verdicts.unknown("The commit has not finished.", null));
        }
    }

    private synchronized void giveUpIfDue(long nowNanos) {
        if (stuck || ended || thread == null || nowNanos - stoppedNanos < STOP_GRACE_NANOS) return;
        stuck = true;
        job.task().tally().stuck().incrementAndGet();
        Throwable where = new Throwable("The thread " + thread.getName() + " is here");
        where.setStackTrace(thread.getStackTrace());
        LOG.warn("{} was stopped and has not returned, so its server is replaced", this, where);
        hold.discard();
        thread.interrupt();
    }

    private TaskException timedOut(Deadline due) {
        if (claiming) return Claims.stillRunning();
        return new TaskException(
                Reason.TIMED_OUT,
                "The task outlasted a time limit of " + Durations.inWords(due.limit()) + ", and was rolled back.");
    }

    RunningTask report() {
        RunningTask.State state = stopped != null
                ? RunningTask.State.STUCK
                : hold.isWaiting()
                        ? RunningTask.State.WAITING
                        : committing ? RunningTask.State.COMMITTING : RunningTask.State.RUNNING;
        return new RunningTask(
                id, application(), job.task().version().plan().version(), task(), caller().name(), state, submitted);
    }

    // What procedures see

    @Override
    public Caller caller() {
        return job.caller();
    }

    @Override
    public String application() {
        return job.task().application().name();
    }

    @Override
    public String task() {
        return job.task().name();
    }

    @Override
    public Optional<String> idempotencyKey() {
        return Optional.ofNullable(job.identity()).map(request -> Digests.of(request.id(), request.fingerprint()));
    }

    @Override
    public boolean isStopped() {
        return stopped != null;
    }

    @Override
    public String toString() {
        return "Task " + job.task() + " (" + id + ")";
    }
}
