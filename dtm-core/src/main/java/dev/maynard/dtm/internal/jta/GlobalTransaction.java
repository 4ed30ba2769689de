package dev.maynard.dtm.internal.jta;

import static java.util.Objects.requireNonNull;

import dev.maynard.dtm.internal.branch.BranchId;
import dev.maynard.dtm.internal.branch.Failures;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.commit.Coordinator.Result;
import dev.maynard.dtm.internal.commit.Ending;
import dev.maynard.dtm.internal.commit.Enlistment;
import dev.maynard.dtm.internal.commit.Progress;
import dev.maynard.dtm.internal.environment.Waiting;
import dev.maynard.dtm.internal.jta.Associations.Slot;
import dev.maynard.dtm.internal.jta.Stopwatch.Stage;
import dev.maynard.dtm.operations.TransactionReport;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import dev.maynard.dtm.outcome.Completion;
import dev.maynard.dtm.outcome.Outcome;
import dev.maynard.dtm.resource.Participant;
import dev.maynard.dtm.resource.ResourceManager;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.HeuristicRollbackException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Synchronization;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One transaction, moving through its {@link Phase}s. The application's threads and a timeout may race to end it;
 * whoever moves it out of an open phase runs the protocol, alone. The monitor guards those moves, and no resource or
 * callback is ever called inside it.
 */
final class GlobalTransaction implements Transaction, Progress, Stoppable {
    private static final Logger LOG = LoggerFactory.getLogger(GlobalTransaction.class);

    /** How long the owner waits for a rollback that another thread has begun. The outcome is certain either way. */
    private static final Duration ROLLBACK_WAIT = Duration.ofSeconds(10);

    private final Context context;
    private final TransactionId id;
    private final long beganNanos;
    private final long timeoutNanos;
    private final Enlistments branches = new Enlistments();

    private volatile Phase phase = Phase.ACTIVE;
    private @Nullable Synchronizations synchronizations;
    private @Nullable Map<Object, @Nullable Object> resources;

    /** The application's thread that is in commit or rollback. It stays set. */
    private @Nullable Thread completer;

    /** Whether that call has returned. */
    private volatile boolean returned;

    /** The first reason why it must roll back. */
    private volatile @Nullable Ending doom;

    /** Set when something other than the application has ended or doomed it. */
    private volatile boolean stopped;

    /** The thread that is rolling it back for a timeout, shutdown or operator. */
    private volatile @Nullable Thread stopper;

    /** What that thread came to, once it is done. */
    private volatile @Nullable Ending stopperEnding;

    /** Whether that thread leaves afterCompletion to the completer, whose beforeCompletion it may have cut short. */
    private volatile boolean completerNotifies;

    private @Nullable Stopwatch stopwatch;

    GlobalTransaction(Context context, TransactionId id, long timeoutNanos) {
        this.context = context;
        this.id = id;
        this.beganNanos = context.environment().clock().nanos();
        this.timeoutNanos = timeoutNanos;
    }

    TransactionId id() {
        return id;
    }

    @Override
    public int getStatus() {
        return phase.status;
    }

    // Enlisting and registering

    @Override
    public boolean enlistResource(XAResource resource) throws RollbackException, SystemException {
        requireNonNull(resource, "The resource to enlist is null.");
        Enlistment known;
        int number = 0;
        synchronized (this) {
            requireActive();
            known = branches.find(resource);
            if (known == null) {
                requireNoObjection(resource);
                number = branches.nextNumber();
            }
        }
        Enlistment started;
        try {
            if (known != null) {
                if (known.rejoin()) return true;
                throw refusal();
            }
            started = new Enlistment(new BranchId(id, number), resource);
        } catch (XAException e) {
            throw failedToEnlist(resource, e, known == null);
        }
        try {
            synchronized (this) {
                if (!phase.isOpen()) throw refusal();
                requireNoObjection(resource);
                branches.add(started);
                return true;
            }
        } catch (IllegalStateException | SystemException e) {
            // The transaction moved on while the branch was starting, so nobody else will roll that back.
            context.coordinator().discard(started);
            throw e;
        }
    }

    private void requireNoObjection(XAResource resource) throws SystemException {
        String objection = branches.objection(resource);
        if (objection == null) return;
        mark(Ending.rolledBack(objection, null));
        throw new SystemException(objection);
    }

    private SystemException failedToEnlist(XAResource resource, XAException e, boolean isNew) {
        String name = resource instanceof Participant named
                ? "Resource '" + named.resourceManager().name() + "'"
                : "A resource";
        String reason = name + " could not start its branch: " + Failures.sentence(e);
        // A pool tries again on another connection. An application that holds the connection may carry on with it.
        if (!isNew || !(resource instanceof Participant)) mark(Ending.rolledBack(reason, e));
        return Endings.causedBy(new SystemException(reason), e);
    }

    @Override
    public boolean delistResource(XAResource resource, int flag) throws SystemException {
        if (flag != XAResource.TMSUCCESS && flag != XAResource.TMSUSPEND && flag != XAResource.TMFAIL) {
            throw new IllegalArgumentException("The flag must be TMSUCCESS, TMSUSPEND or TMFAIL, and is " + flag + ".");
        }
        Enlistment known;
        synchronized (this) {
            if (!phase.isOpen()) throw refusal();
            known = branches.find(resource);
        }
        if (known == null) return false;
        if (flag == XAResource.TMFAIL) mark(Ending.rolledBack("A resource was delisted with TMFAIL.", null));
        try {
            return known.delist(flag);
        } catch (XAException | RuntimeException e) {
            String reason = "Delisting " + known.branch() + " failed: " + Failures.sentence(e);
            mark(Ending.rolledBack(reason, e));
            if (Failures.isRollbackCode(Failures.codeOf(e))) return false;
            throw Endings.causedBy(new SystemException(reason), e);
        }
    }

    @Override
    public synchronized void registerSynchronization(Synchronization callback) throws RollbackException {
        requireActive();
        register(callback, false);
    }

    synchronized void registerInterposed(Synchronization callback) {
        if (!phase.isOpen()) throw refusal();
        register(callback, true);
    }

    private void register(Synchronization callback, boolean interposed) {
        requireNonNull(callback, "The synchronization is null.");
        if (synchronizations == null) synchronizations = new Synchronizations();
        synchronizations.add(callback, interposed);
    }

    synchronized void putResource(Object key, @Nullable Object value) {
        if (resources == null) resources = new HashMap<>(4);
        resources.put(key, value);
    }

    synchronized @Nullable Object getResource(Object key) {
        return resources == null ? null : resources.get(key);
    }

    private void requireActive() throws RollbackException {
        if (phase == Phase.ACTIVE) return;
        if (phase != Phase.MARKED) throw refusal();
        throw Endings.causedBy(
                new RollbackException(describe()), requireNonNull(doom).cause());
    }

    private IllegalStateException refusal() {
        return new IllegalStateException(describe());
    }

    private String describe() {
        Ending why = doom;
        return "Transaction " + id + " " + phase.description + "." + (why == null ? "" : " " + why.reason());
    }

    // Dooming

    @Override
    public void setRollbackOnly() {
        if (!mark(Ending.rolledBack("The transaction was marked for rollback.", null))) throw refusal();
    }

    /** Returns false if it is too late. */
    private synchronized boolean mark(Ending why) {
        if (phase == Phase.ROLLING_BACK || phase == Phase.ROLLED_BACK) return true;
        if (!isUndecided()) return false;
        if (doom == null) doom = why;
        if (phase == Phase.ACTIVE) phase = Phase.MARKED;
        return true;
    }

    boolean isUndecided() {
        Phase now = phase;
        return now.isOpen() || now == Phase.PREPARING;
    }

    boolean isDoomed() {
        return doom != null || phase == Phase.ROLLING_BACK || phase == Phase.ROLLED_BACK;
    }

    void expireIfDue(long nowNanos) {
        if (nowNanos - beganNanos >= timeoutNanos && !stopped && isUndecided() && stop(timedOut())) {
            LOG.warn("Transaction {} has outlasted its timeout of {} ms, and rolls back", id, timeoutNanos / 1_000_000);
        }
    }

    private Ending timedOut() {
        long millis = timeoutNanos / 1_000_000;
        String limit = millis % 1000 == 0 ? millis / 1000 + " s" : millis + " ms";
        return new Ending(Outcome.TIMED_OUT, "The transaction timed out after " + limit + ".", null);
    }

    @Override
    public boolean stop(String reason) {
        return stop(Ending.rolledBack(reason, null));
    }

    /** Has a background thread end it, whatever its owner is doing. Returns false if it is decided. */
    private boolean stop(Ending why) {
        boolean voting;
        synchronized (this) {
            if (!isUndecided()) return false;
            if (stopped) return true;
            stopped = true;
            mark(why);
            voting = phase == Phase.PREPARING;
            if (!voting) {
                phase = Phase.ROLLING_BACK;
                completerNotifies = completer != null;
            }
        }
        if (voting) {
            // The committing thread rolls back when its calls return. All that can be done here is to make them.
            for (Enlistment branch : branches.list())
                context.environment().background().execute(branch::abandon);
        } else {
            context.environment().background().execute(this::rollBackAsStopper);
        }
        return true;
    }

    private void rollBackAsStopper() {
        stopper = Thread.currentThread();
        Ending ending = rollBackBranches(true);
        if (!completerNotifies) afterCompletion();
        stopperEnding = ending;
        stopper = null;
    }

    // Completing

    @Override
    public void commit()
            throws RollbackException, HeuristicMixedException, HeuristicRollbackException, SystemException {
        Endings.reportCommit(id, complete(context.associations().slot(), true));
    }

    @Override
    public void rollback() throws SystemException {
        Endings.reportRollback(id, complete(context.associations().slot(), false));
    }

    /** Runs with the thread in this transaction, and leaves it in the one it had before, or in none. */
    Ending complete(Slot slot, boolean commit) {
        GlobalTransaction before = slot.transaction;
        boolean first;
        synchronized (this) {
            if (completer == Thread.currentThread() && !returned) {
                if (!commit) mark(Ending.rolledBack("A synchronization called rollback.", null));
                throw new IllegalStateException("Transaction " + id + " cannot be ended from inside its own commit.");
            }
            first = completer == null;
            if (first) completer = Thread.currentThread();
        }
        context.associations().set(slot, this);
        try {
            if (!first) return completeAgain(commit);
            return commit && context.listeners().any() ? observedCommit() : completeFirst(commit);
        } finally {
            if (first) returned = true;
            context.associations().set(slot, before == this ? null : before);
        }
    }

    /** Another call has ended the transaction, or is ending it. */
    private Ending completeAgain(boolean commit) {
        if (!commit) mark(Ending.rolledBack("Another thread called rollback.", null));
        Ending why = doom;
        if (!isDoomed()) throw refusal();
        return Ending.rolledBack(why == null ? "The transaction had already ended." : why.reason(), null);
    }

    private Ending observedCommit() {
        Consumer<Outcome> observer = context.listeners().committing(id);
        Outcome outcome = Outcome.UNKNOWN;
        try {
            Ending ending = completeFirst(true);
            outcome = ending.outcome();
            return ending;
        } finally {
            observer.accept(outcome);
        }
    }

    private Ending completeFirst(boolean commit) {
        Phase entered = commit ? beforeCompletion() : enterRollback();
        // Some drivers answer an interrupt by closing their files or dropping the link.
        boolean interrupted = Thread.interrupted();
        try {
            if (entered == null) return awaitStopper();
            Ending ending = entered == Phase.PREPARING ? commitBranches() : rollBackBranches(false);
            afterCompletion();
            return ending;
        } finally {
            if (interrupted) Thread.currentThread().interrupt();
        }
    }

    /** Runs the callbacks, and returns the phase that this thread has moved to, or null if a stopper came first. */
    private @Nullable Phase beforeCompletion() {
        while (true) {
            long now = context.environment().clock().nanos();
            Synchronization callback;
            synchronized (this) {
                if (now - beganNanos >= timeoutNanos) mark(timedOut());
                if (phase != Phase.ACTIVE) return enterRollback();
                callback = synchronizations == null ? null : synchronizations.nextBefore();
                if (callback == null) {
                    phase = Phase.PREPARING;
                    return Phase.PREPARING;
                }
            }
            try {
                callback.beforeCompletion();
            } catch (Throwable e) {
                blameCallback(e);
            }
        }
    }

    /** Hibernate marks the transaction and then throws, and it is the exception that the caller needs. */
    private synchronized void blameCallback(Throwable e) {
        Ending why = Ending.rolledBack("A synchronization failed before completion: " + Failures.sentence(e), e);
        mark(why);
        Ending first = doom;
        if (!stopped && first != null && first.cause() == null) doom = why;
    }

    private synchronized @Nullable Phase enterRollback() {
        if (!phase.isOpen()) return null;
        if (doom == null) doom = Ending.rolledBack("The application rolled it back.", null);
        phase = Phase.ROLLING_BACK;
        return Phase.ROLLING_BACK;
    }

    private Ending awaitStopper() {
        if (stopper != Thread.currentThread()) Waiting.until(() -> stopperEnding != null, ROLLBACK_WAIT);
        if (completerNotifies) afterCompletion();
        Ending ending = stopperEnding;
        return ending != null ? ending : requireNonNull(doom);
    }

    private Ending commitBranches() {
        startStopwatch(branches.list().size() > 1 ? Stage.PREPARE : Stage.FINISH);
        return end(context.coordinator().commit(id, branches.list(), this));
    }

    private Ending rollBackBranches(boolean urgent) {
        startStopwatch(Stage.FINISH);
        return end(context.coordinator().rollBack(id, branches.list(), requireNonNull(doom), urgent));
    }

    @Override
    public synchronized @Nullable Ending passPointOfNoReturn() {
        if (doom == null) phase = Phase.COMMITTING;
        return doom;
    }

    @Override
    public void deciding() {
        if (stopwatch != null) stopwatch.enter(Stage.DECISION);
    }

    @Override
    public void finishing(boolean commit) {
        if (stopwatch != null) stopwatch.enter(Stage.FINISH);
        if (commit) return;
        synchronized (this) {
            phase = Phase.ROLLING_BACK;
        }
    }

    /**
     * Not in a finally block: if the protocol broke off, say for want of memory, the transaction must stay live, or
     * recovery would take the branches of a logged commit for orphans.
     */
    private Ending end(Result result) {
        Ending ending = result.ending();
        Ending why = doom;
        if (stopped && why != null && ending.outcome() == Outcome.ROLLED_BACK && !ending.equals(why)) {
            // A vote that we broke off is not the resource's fault.
            ending = new Ending(why.outcome(), why.reason(), ending.cause());
        }
        phase = Endings.phaseOf(ending.outcome());
        context.live().remove(id);
        if (result.handedOver()) context.coordinator().wakeRecovery();
        if (stopwatch != null) announce(stopwatch, ending.outcome());
        return ending;
    }

    private void afterCompletion() {
        Phase now = phase;
        if (synchronizations != null)
            synchronizations.after((now == Phase.ROLLING_BACK ? Phase.ROLLED_BACK : now).status);
    }

    private void startStopwatch(Stage first) {
        if (context.listeners().any())
            stopwatch = new Stopwatch(context.environment().clock(), first);
    }

    private void announce(Stopwatch times, Outcome outcome) {
        times.enter(Stage.FINISH);
        context.listeners()
                .completed(new Completion(
                        id.toString(),
                        outcome,
                        branches.list().size(),
                        Duration.ofNanos(context.environment().clock().nanos() - beganNanos),
                        times.spentIn(Stage.PREPARE),
                        times.spentIn(Stage.DECISION),
                        times.spentIn(Stage.FINISH)));
    }

    // Questions from the service

    boolean belongsTo(Context service) {
        return context.live() == service.live();
    }

    synchronized boolean isCompleting() {
        return completer != null;
    }

    /** One that has timed out can still be resumed, so that its owner can learn of that. */
    boolean isResumable() {
        return !returned;
    }

    synchronized boolean uses(ResourceManager resource) {
        return branches.list().stream().anyMatch(branch -> branch.isOn(resource));
    }

    TransactionReport report() {
        List<Enlistment> snapshot;
        synchronized (this) {
            snapshot = List.copyOf(branches.list());
        }
        return new TransactionReport(
                id.toString(),
                TransactionReport.State.ACTIVE,
                isDoomed() ? Decision.ROLL_BACK : Decision.UNDECIDED,
                context.environment().clock().instantOf(beganNanos),
                "It " + phase.description + ".",
                snapshot.stream().map(branch -> branch.branch().report()).toList());
    }

    @Override
    public String toString() {
        return id.toString();
    }
}
