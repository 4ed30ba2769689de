package dev.maynard.acms.internal.controller;

import dev.maynard.acms.demarcation.Demarcation;
import dev.maynard.acms.internal.server.ServerPool;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.adapters.jdbc.TransactionTraits;
import dev.maynard.dtm.internal.jta.Stoppable;
import jakarta.transaction.Status;
import jakarta.transaction.Transaction;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Begins, ends and retries the transactions of one run. */
final class Transactor {
    private static final Logger LOG = LoggerFactory.getLogger(Transactor.class);
    private static final int MAX_UNDOS = 100;
    private static final long FIRST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(2);
    private static final int MAX_DOUBLINGS = 7;

    private final Facilities facilities;
    private final Run run;

    Transactor(Facilities facilities, Run run) {
        this.facilities = facilities;
        this.run = run;
    }

    /** The request's own transaction. It has its first server before it begins, and none while it commits. */
    <T> T outermost(Callable<T> work) throws Exception {
        Job job = run.job;
        TransactionTraits asked = job.task().plan().traits();
        TransactionTraits traits = job.isRecorded() ? new TransactionTraits(asked.isolation(), false) : asked;
        ServerPool first = job.task().firstPool(job.after());
        return retrying(() -> {
            run.hold.server(first, true);
            return once(traits, work, true);
        });
    }

    /** A block's own transaction. A task that only reads may still write in one. */
    <T> T nested(Callable<T> work) throws Exception {
        TransactionTraits traits =
                new TransactionTraits(run.job.task().plan().traits().isolation(), false);
        return retrying(() -> once(traits, work, false));
    }

    /** Runs in the caller's transaction, which a failure dooms, since half of the task may be in it. */
    <T> T joined(Transaction callers, Callable<T> work) throws Exception {
        requireIsolation();
        run.entered(callers);
        try {
            run.checkStopped();
            if (callers.getStatus() != Status.STATUS_ACTIVE) {
                throw new Abort(Reason.FAILED, "The caller's transaction is no longer active, so no task can join it.");
            }
            return work.call();
        } catch (Throwable e) {
            if (callers.getStatus() == Status.STATUS_ACTIVE) callers.setRollbackOnly();
            throw e;
        }
    }

    private void requireIsolation() {
        int wanted = run.job.task().plan().traits().isolation();
        if (wanted == TransactionTraits.DEFAULT_ISOLATION) return;
        if (facilities.registry().getResource(TransactionTraits.class) instanceof TransactionTraits callers
                && callers.isolation() >= wanted) return;
        throw new Abort(
                Reason.FAILED,
                "The task '" + run.task() + "' asks for more isolation than its caller's transaction has.");
    }

    private <T> T retrying(Callable<T> transaction) throws Exception {
        int retries = 0;
        int undos = 0;
        while (true) {
            try {
                return transaction.call();
            } catch (Undo e) {
                if (++undos > MAX_UNDOS) {
                    throw new IllegalStateException(
                            "Handlers undid work over " + MAX_UNDOS + " times in one transaction."
                                    + " Put the steps of each attempt in a transaction of their own.");
                }
            } catch (Exception e) {
                if (e instanceof Abort || !Verdicts.isConflict(e)) throw e;
                if (retries >= run.job.task().plan().retries()) {
                    throw new Abort(
                            Verdicts.busy("The task collided with others, and has no retries left. Try again.", e));
                }
                run.job.task().tally().retried();
                LockSupport.parkNanos(
                        ThreadLocalRandom.current().nextLong(FIRST_PAUSE_NANOS << Math.min(retries++, MAX_DOUBLINGS)));
            }
            run.checkStopped();
        }
    }

    private <T> T once(TransactionTraits traits, Callable<T> work, boolean outermost) throws Exception {
        Demarcation.Scope scope =
                facilities.demarcation().begin(run.job.task().timeLimit().plusSeconds(1), traits);
        Transaction transaction = facilities.transaction();
        if (transaction == null) {
            scope.rollback();
            throw new IllegalStateException("The demarcation began no transaction of the monitor's service.");
        }
        run.entered(transaction);
        try {
            T result;
            try {
                run.checkStopped();
                result = work.call();
                run.checkStopped();
            } catch (Throwable e) {
                rollBack(scope);
                throw e;
            }
            if (outermost) run.hold.release();
            commit(scope, transaction);
            return result;
        } finally {
            if (!outermost || Run.isRolledBack(transaction)) run.left(transaction);
        }
    }

    private void rollBack(Demarcation.Scope scope) {
        try {
            scope.rollback();
        } catch (Exception e) {
            LOG.warn("{} met a failure while it rolled back", run, e);
        }
    }

    /** The transaction is asked for the outcome, since a framework may throw after a commit, or not after a rollback. */
    private void commit(Demarcation.Scope scope, Transaction transaction) throws Exception {
        Throwable failure = null;
        try {
            run.commit(scope);
        } catch (Throwable e) {
            failure = e;
        }
        if (Run.statusOf(transaction) == Status.STATUS_COMMITTED) {
            if (failure != null) LOG.warn("{} committed, but a callback then failed", run, failure);
        } else if (Run.isRolledBack(transaction) || ((Stoppable) transaction).stop("Its commit broke off.")) {
            throw failure instanceof Exception e
                    ? e
                    : new IllegalStateException("The transaction rolled back instead of committing.", failure);
        } else {
            LOG.error("{} ended with an unknown or mixed outcome", run, failure);
            throw new Abort(Verdicts.unknown("The commit did not end cleanly.", failure));
        }
    }
}
