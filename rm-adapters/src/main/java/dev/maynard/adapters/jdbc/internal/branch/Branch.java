package dev.maynard.adapters.jdbc.internal.branch;

import dev.maynard.adapters.internal.pool.Borrower;
import dev.maynard.adapters.internal.pool.Lease;
import dev.maynard.adapters.internal.pool.PoolException;
import dev.maynard.adapters.jdbc.internal.session.Loan;
import dev.maynard.adapters.jdbc.internal.session.Session;
import dev.maynard.adapters.jdbc.internal.session.Terms;
import dev.maynard.dtm.resource.Participant;
import dev.maynard.dtm.resource.ResourceManager;
import jakarta.transaction.RollbackException;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import javax.transaction.xa.XAException;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/** One transaction's work on one database, on one connection that it keeps from the first use to the outcome. */
public abstract sealed class Branch extends BareXaResource implements Participant, Borrower
        permits XaBranch, LastBranch {
    enum Stage {
        ACTIVE,
        /** Nothing was offered for prepare or commit, so the end of the connection is as good as a rollback. */
        ENDED,
        /** Prepare or commit was sent, and may have taken effect. */
        OFFERED,
        OVER
    }

    /** A branch that is still starting is out of a timeout's reach, so a frozen server must not hold it for long. */
    private static final Duration START_WAIT = Duration.ofSeconds(5);

    private final Database database;
    private final Terms terms;
    private final int isolation;
    private final ReentrantLock joining = new ReentrantLock();

    private @Nullable Lease<Session> lease;
    private volatile @Nullable Loan loan;
    private volatile boolean joined;

    volatile Stage stage = Stage.ACTIVE;
    /** Whether the server refuses writes in this branch. */
    boolean cannotWrite;

    Branch(Database database, Terms terms, int isolation) {
        this.database = database;
        this.terms = terms;
        this.isolation = isolation;
    }

    abstract boolean isXa();

    abstract void startOn(Session session, Xid xid) throws XAException;

    abstract void endOn(Session session, Xid xid, int flags) throws XAException;

    abstract void commitOn(Session session, Xid xid) throws SQLException, XAException;

    abstract void rollBackOn(Session session, Xid xid) throws SQLException, XAException;

    /** Rolls back a branch at {@link Stage#OFFERED}, or throws. */
    abstract void rollBackOffered(Xid xid) throws XAException;

    /** The branch's loan, or null if it has yet to {@link #join}. */
    public final @Nullable Loan loanIfJoined() {
        return joined ? loan : null;
    }

    /** Borrows a connection and enlists, unless another thread of the same transaction just has. */
    public final Loan join(Transaction transaction) throws SQLException {
        joining.lock();
        try {
            if (joined) return loan();
            if (loan != null) throw terms.over();
            lease = database.borrow(this);
            try {
                if (!transaction.enlistResource(this)) throw new SystemException("the transaction refused it");
                joined = true;
                return loan();
            } catch (RollbackException | SystemException | IllegalStateException e) {
                throw new SQLException(
                        "Resource '" + terms.resourceName() + "' cannot join the transaction: " + e.getMessage(),
                        "25000",
                        e);
            } finally {
                if (!joined) withdraw();
            }
        } finally {
            joining.unlock();
        }
    }

    private void withdraw() {
        Loan started = loan;
        if (started != null) started.end(false);
        else Objects.requireNonNull(lease).giveBack();
    }

    @Override
    public final void start(Xid xid, int flags) throws XAException {
        if (loan != null) return; // resumed or joined, but it never left
        Lease<Session> first = Objects.requireNonNull(lease);
        try {
            begin(first, xid);
        } catch (XAException stale) {
            // No work has been done yet, so a connection that died while it was idle can be swapped unnoticed.
            try {
                Lease<Session> second = first.replace();
                lease = second;
                try {
                    begin(second, xid);
                } finally {
                    if (loan == null) second.discard();
                }
            } catch (PoolException e) {
                throw new XaErrors(terms.resourceName(), first.get())
                        .error(XAException.XAER_RMFAIL, "start a branch", e.getMessage(), e);
            }
        }
    }

    private void begin(Lease<Session> candidate, Xid xid) throws XAException {
        Session session = candidate.get();
        try {
            session.settings().limitWaits(START_WAIT);
            session.settings().apply(isXa() && session.vendor().startsInAutoCommit(), isolation);
            cannotWrite = session.vendor().begin(() -> startOn(session, xid), isXa(), terms.readOnly());
            session.settings().unlimitWaits();
            loan = new Loan(candidate, terms);
        } catch (SQLException | XAException | RuntimeException e) {
            throw new XaErrors(terms.resourceName(), session).failed("start a branch", e);
        }
    }

    @Override
    public final void end(Xid xid, int flags) throws XAException {
        if (flags == TMSUSPEND || stage != Stage.ACTIVE) return;
        stage = Stage.ENDED;
        loan().shut(flags == TMFAIL);
        try {
            if (loan().isQuiet()) endOn(session(), xid, flags);
        } catch (XAException | RuntimeException e) {
            XAException failure = errors().rolledBack("commit", Objects.requireNonNullElse(loan().doom(), e));
            if (flags != TMFAIL) throw failure;
        }
    }

    /** Throws unless the server's transaction still holds all that the application did. */
    final void checkSound(String step) throws XAException {
        SQLException doom = loan().doom();
        if (doom != null) {
            XAException veto = errors().rolledBack(step, doom);
            throw errors().error(veto.errorCode, step, "its transaction failed earlier: " + doom.getMessage(), doom);
        }
        try {
            if (stage != Stage.ENDED) throw new SQLException("its branch is " + stage, "25000");
            if (!loan().isQuiet()) throw new SQLException("its connection was lost", "08006");
            session().vendor().checkBeforeVote(loan().sawError());
        } catch (SQLException | RuntimeException e) {
            throw errors().rolledBack(step, e);
        }
    }

    final void commitInOnePhase(Xid xid) throws XAException {
        stage = Stage.OFFERED;
        try {
            commitOn(session(), xid);
        } catch (SQLException | XAException | RuntimeException e) {
            throw refused(false, e);
        }
        try {
            session().vendor().makeDurable();
        } catch (SQLException | RuntimeException e) {
            throw errors().error(XAException.XAER_RMFAIL, "write its commit to disk", e.getMessage(), e);
        }
        stage = Stage.OVER;
    }

    final XAException refused(boolean preparing, Exception thrown) {
        XAException failure = errors().firstPhase(preparing, thrown);
        if (XaErrors.isRollback(failure.errorCode)) stage = Stage.ENDED;
        return failure;
    }

    @Override
    public final void rollback(Xid xid) throws XAException {
        end(xid, TMFAIL);
        if (stage == Stage.OVER) return;
        loan().expectRollback();
        if (stage == Stage.OFFERED) {
            rollBackOffered(xid);
        } else {
            try {
                if (loan().isQuiet()) rollBackOn(session(), xid);
            } catch (SQLException | XAException | RuntimeException e) {
                session().retire();
            }
        }
        stage = Stage.OVER;
    }

    @Override
    public final void abandon() {
        Loan started = loan;
        if (started != null) {
            var unused = started.session().cut(null);
        }
    }

    @Override
    public final void release(boolean finished) {
        loan().end(finished && stage == Stage.OVER);
    }

    @Override
    public final ResourceManager resourceManager() {
        return database.resourceManager();
    }

    @Override
    public final String serverIdentity() {
        return Objects.requireNonNull(lease).get().identity();
    }

    @Override
    public final @Nullable Object transactionKey() {
        return terms.transactionKey();
    }

    @Override
    public final String toString() {
        return terms.resourceName();
    }

    private Loan loan() {
        return Objects.requireNonNull(loan, "the branch has not started");
    }

    final Session session() {
        return loan().session();
    }

    final XaErrors errors() {
        return new XaErrors(terms.resourceName(), session());
    }
}
