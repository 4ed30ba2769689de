package dev.maynard.adapters.jdbc.internal.session;

import dev.maynard.adapters.internal.pool.Errand;
import dev.maynard.adapters.internal.pool.Lease;
import dev.maynard.adapters.jdbc.internal.vendor.SqlEffect;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A session in the hands of the application, for one transaction or until one connection is closed. Every call that
 * can reach the server is made between {@link #enter} and {@link #leave}, so after {@link #shut} none can.
 */
public final class Loan {
    private static final Logger LOG = LoggerFactory.getLogger(Loan.class);

    /** Most calls end by themselves within this, and then the connection can be kept. */
    private static final Duration GRACE = Duration.ofMillis(50);

    private static final Duration BETWEEN_CANCELS = Duration.ofMillis(200);
    private static final int CANCELS = 10;
    private static final Duration AFTER_CUT = Duration.ofSeconds(3);

    private static final Duration ROLLBACK_WAIT = Duration.ofSeconds(10);

    private final Lease<Session> lease;
    private final Session session;
    private final Terms terms;
    private final Gate gate = new Gate();
    private final AtomicBoolean ended = new AtomicBoolean();
    private final Set<Statement> statements = Collections.newSetFromMap(new IdentityHashMap<>(4));

    private volatile @Nullable Statement running;
    private volatile @Nullable SQLException doom;
    private volatile boolean sawError;
    private volatile boolean savepointSinceDoom;
    private volatile boolean exposed;

    public Loan(Lease<Session> lease, Terms terms) {
        this.lease = lease;
        this.terms = terms;
        session = lease.get();
    }

    public Session session() {
        return session;
    }

    public Terms terms() {
        return terms;
    }

    // What the application's calls go through

    public boolean isShut() {
        return gate.isShut();
    }

    public void checkOpen() throws SQLException {
        if (gate.isShut()) throw terms.over();
    }

    /** Admits a call, which is for {@code statement} if that is not null. */
    public void enter(@Nullable Statement statement) throws SQLException {
        if (!gate.tryEnter()) throw terms.over();
        if (statement != null) running = statement;
    }

    public boolean tryEnter() {
        return gate.tryEnter();
    }

    public void leave() {
        gate.leave();
    }

    public void checkSql(String sql) throws SQLException {
        SqlEffect effect = session.vendor().effectOf(sql);
        if (effect == SqlEffect.NONE) return;
        if (terms.inTransaction()) {
            checkOpen();
            throw terms.refusal(
                    effect == SqlEffect.CONTROLS
                            ? "SQL that begins, ends or reconfigures a transaction"
                            : "SQL that makes this database commit, such as DDL,");
        }
        // JDBC cannot see, and so cannot undo, what this leaves open.
        if (effect == SqlEffect.CONTROLS) session.retire();
    }

    public void beforeCallOf(String setter) throws SQLException {
        enter(null);
        try {
            session.settings().beforeCallOf(setter);
        } catch (SQLException e) {
            failed(e);
            session.retire();
        } finally {
            leave();
        }
    }

    /** Called before leaving, so that whoever shuts the gate sees the error. */
    public void failed(SQLException error) {
        sawError = true;
        boolean lost = session.checkLink(error);
        if (lost) lease.reportBroken();
        if (doom == null && terms.inTransaction() && (lost || session.vendor().doomsTransaction(error))) doom = error;
    }

    /** The named JDBC call has returned. */
    public void succeeded(String call) {
        if (doom == null || session.isBroken() || gate.isShut()) return;
        if (call.equals("setSavepoint")) savepointSinceDoom = true;
        boolean backBeforeError = call.equals("rollback") && !savepointSinceDoom;
        if (session.vendor().hasRevived()
                || (backBeforeError && session.vendor().revivesAtSavepoint())) doom = null;
    }

    /** Notes that the application got a driver's object whose calls do not pass the gate. */
    public void exposed() {
        exposed = true;
        session.retire();
    }

    public void opened(Statement statement) {
        synchronized (statements) {
            statements.add(statement);
        }
    }

    public void closed(Statement statement) {
        synchronized (statements) {
            statements.remove(statement);
        }
    }

    /** Cuts the link at the application's wish. */
    public void abort() {
        if (!gate.tryEnter()) return;
        doom = new SQLException("the application aborted the connection", "08003");
        var unused = session.cut(running);
        gate.leave();
    }

    // The end of the loan

    /** The error that the transaction cannot outlive, if there was one. */
    public @Nullable SQLException doom() {
        return doom;
    }

    public boolean sawError() {
        return sawError;
    }

    /**
     * Stops the application's calls, breaking off one that is running. It takes at most about five seconds.
     *
     * @param undoing whether the work is about to be rolled back
     */
    public void shut(boolean undoing) {
        gate.shut();
        if (undoing && exposed) {
            // A call that bypasses the gate could follow a rollback and commit by itself. It cannot follow a cut.
            Errand.endsWithin(session.cut(running), AFTER_CUT);
        }
        if (!gate.emptied().isDone() && !Errand.endsWithin(gate.emptied(), GRACE)) breakOff();
        if (undoing) expectRollback();
        if (isQuiet()) closeStatements();
    }

    /** A frozen server must not keep the connection for ever, when closing it would undo the work just as well. */
    public void expectRollback() {
        try {
            if (isQuiet()) session.settings().limitWaits(ROLLBACK_WAIT);
        } catch (SQLException e) {
            session.checkLink(e);
        }
    }

    private void breakOff() {
        if (doom == null) doom = new SQLException("a statement was still running when the transaction ended", "57014");
        Future<?> cancel = null;
        // A cancel that gets to the server ahead of its statement does nothing, so it is repeated.
        for (int round = 0; round < CANCELS; round++) {
            if (cancel == null || cancel.isDone()) cancel = session.cancel(running);
            if (Errand.endsWithin(gate.emptied(), BETWEEN_CANCELS)) return;
        }
        var unused = session.cut(running);
        Errand.endsWithin(gate.emptied(), AFTER_CUT);
    }

    /** Whether the connection is there for the coordinator to use: shut, with no call inside, and not broken. */
    public boolean isQuiet() {
        return gate.emptied().isDone() && !session.isBroken();
    }

    private void closeStatements() {
        List<Statement> left;
        synchronized (statements) {
            if (statements.isEmpty()) return;
            left = new ArrayList<>(statements);
            statements.clear();
        }
        for (Statement statement : left) {
            try {
                statement.close();
            } catch (SQLException e) {
                failed(e);
                session.retire();
            }
        }
    }

    /** Ends a loan outside a transaction, and rolls back what the application left uncommitted. */
    public void close() {
        if (!ended.compareAndSet(false, true)) return;
        shut(false);
        giveBack(isQuiet() && tidy(true));
    }

    /** Ends a transaction's loan. Unless the branch is finished, the connection ends too. */
    public void end(boolean finished) {
        if (!ended.compareAndSet(false, true)) return;
        if (!gate.isShut()) shut(true);
        giveBack(finished && isQuiet() && session.isReusable() && tidy(false));
    }

    private boolean tidy(boolean rollBack) {
        try {
            if (rollBack && !session.connection().getAutoCommit())
                session.connection().rollback();
            if (!session.isReusable()) return false;
            session.settings().restore();
            return true;
        } catch (SQLException | RuntimeException e) {
            if (e instanceof SQLException error) session.checkLink(error);
            LOG.debug("A connection of '{}' could not be reset, and is closed.", terms.resourceName(), e);
            return false;
        }
    }

    private void giveBack(boolean reusable) {
        if (session.isBroken()) lease.reportBroken();
        if (reusable) {
            lease.giveBack();
        } else {
            // A call that nothing could break off is still inside. The connection ends when it comes out.
            var unused = gate.emptied().thenRun(lease::discard);
        }
    }
}
