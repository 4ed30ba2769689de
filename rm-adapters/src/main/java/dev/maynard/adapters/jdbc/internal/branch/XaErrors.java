package dev.maynard.adapters.jdbc.internal.branch;

import dev.maynard.adapters.jdbc.internal.session.Session;
import java.sql.SQLException;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;

/** Turns what a driver throws into codes that the coordinator can trust, with messages that name the resource. */
record XaErrors(String resourceName, Session session) {

    /** For work that was never offered for prepare or commit, and so can only roll back. */
    XAException rolledBack(String step, Throwable thrown) {
        Throwable cause = sqlCause(thrown);
        boolean lost = isLinkLost(cause);
        return error(lost ? XAException.XA_RBCOMMFAIL : XAException.XA_RBROLLBACK, step, cause.getMessage(), cause);
    }

    /** For a failed prepare or one-phase commit: a rollback if that is sure, and otherwise an unknown outcome. */
    XAException firstPhase(boolean preparing, Exception thrown) {
        Throwable cause = sqlCause(thrown);
        String step = preparing ? "prepare" : "commit";
        int code = thrown instanceof XAException e ? e.errorCode : 0;
        if (isHeuristic(code)) return error(code, step, cause.getMessage(), cause);
        boolean undone = !isLinkLost(cause)
                && (isRollback(code)
                        || (cause instanceof SQLException e && session.vendor().provesRollback(e)));
        if (!undone) return error(XAException.XAER_RMFAIL, step, cause.getMessage(), cause);
        String reason = preparing && cause instanceof SQLException e
                ? session.vendor().explainPrepareFailure(e)
                : cause.getMessage();
        return error(isRollback(code) ? code : XAException.XA_RBROLLBACK, step, reason, cause);
    }

    /** Throws for a failure to finish a prepared branch, unless it is a success in disguise. */
    void secondPhase(String step, Exception thrown, boolean own) throws XAException {
        Throwable cause = sqlCause(thrown);
        int drivers = thrown instanceof XAException e && e.errorCode != 0 ? e.errorCode : XAException.XAER_RMERR;
        int code = session.vendor().secondPhaseCode(drivers, cause, own);
        // A lost link means "try again", which must not hide that the branch is gone.
        if (isLinkLost(cause) && !isHeuristic(code)) code = XAException.XAER_RMFAIL;
        if (code == XAResource.XA_OK) return;
        boolean vanished = code == XAException.XA_HEURHAZ && code != drivers;
        throw error(
                code,
                step,
                vanished
                        ? "its prepared branch is gone, as happens when the driver's connection is closed"
                        : cause.getMessage(),
                cause);
    }

    XAException failed(String step, Exception thrown) {
        Throwable cause = sqlCause(thrown);
        return error(
                isLinkLost(cause) ? XAException.XAER_RMFAIL : XAException.XAER_RMERR, step, cause.getMessage(), cause);
    }

    XAException error(int code, String step, @Nullable String reason, Throwable cause) {
        XAException error = new XAException(
                "Resource '" + resourceName + "' cannot " + step + ": " + (reason == null ? cause : reason));
        error.errorCode = code;
        error.initCause(cause);
        return error;
    }

    private boolean isLinkLost(Throwable cause) {
        return cause instanceof SQLException e ? session.checkLink(e) : session.isBroken();
    }

    static boolean isRollback(int code) {
        return code >= XAException.XA_RBBASE && code <= XAException.XA_RBEND;
    }

    private static boolean isHeuristic(int code) {
        return code >= XAException.XA_HEURMIX && code <= XAException.XA_HEURHAZ;
    }

    private static Throwable sqlCause(Throwable thrown) {
        return thrown instanceof XAException && thrown.getCause() instanceof SQLException cause ? cause : thrown;
    }
}
