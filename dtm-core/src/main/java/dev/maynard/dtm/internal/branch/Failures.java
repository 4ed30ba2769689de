package dev.maynard.dtm.internal.branch;

import java.io.IOException;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLRecoverableException;
import java.sql.SQLTransientConnectionException;
import java.util.function.Predicate;
import javax.transaction.xa.XAException;

/** Reads what a resource threw. Drivers disagree about XA codes, so the causes count too. */
public final class Failures {
    private static final int MAX_CAUSES = 16;
    private static final int MAX_DESCRIPTION_LENGTH = 1000;

    private Failures() {}

    /** The XA error code; 0, which means nothing, for any other exception. */
    public static int codeOf(Throwable failure) {
        return failure instanceof XAException xa ? xa.errorCode : 0;
    }

    public static boolean isRollbackCode(int code) {
        return code >= XAException.XA_RBBASE && code <= XAException.XA_RBEND;
    }

    /** Whether the call may have got through, and only its answer was lost. */
    static boolean isLostLink(Throwable failure) {
        int code = codeOf(failure);
        return code == XAException.XAER_RMFAIL || code == XAException.XA_RETRY || hasLostLinkCause(failure);
    }

    static boolean hasLostLinkCause(Throwable failure) {
        // SQLSTATE 57P is PostgreSQL shutting down or ending the session, which its driver reports as XAER_RMERR.
        return anyCause(
                failure,
                cause -> cause instanceof IOException
                        || cause instanceof SQLRecoverableException
                        || cause instanceof SQLTransientConnectionException
                        || cause instanceof SQLNonTransientConnectionException
                        || hasSqlState(cause, "08")
                        || hasSqlState(cause, "57P"));
    }

    /** PostgreSQL's answer while another session is finishing the same prepared transaction. */
    static boolean isBusy(Throwable failure) {
        return anyCause(failure, cause -> hasSqlState(cause, "55000"));
    }

    /** Whether the server itself said that it rolled back: a broken constraint, a deadlock or the like. */
    static boolean hasRollbackCause(Throwable failure) {
        // 40003 is the one state of its class that means "completion unknown".
        return anyCause(
                failure,
                cause -> hasSqlState(cause, "23") || (hasSqlState(cause, "40") && !hasSqlState(cause, "40003")));
    }

    private static boolean hasSqlState(Throwable cause, String prefix) {
        return cause instanceof SQLException sql
                && sql.getSQLState() != null
                && sql.getSQLState().startsWith(prefix);
    }

    private static boolean anyCause(Throwable failure, Predicate<Throwable> test) {
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++, cause = cause.getCause()) {
            if (test.test(cause)) return true;
        }
        return false;
    }

    /** A failure and its causes, as one line of bounded length. */
    public static String describe(Throwable failure) {
        StringBuilder text = new StringBuilder();
        if (failure instanceof XAException xa) text.append(nameOf(xa.errorCode));
        Throwable cause = failure;
        for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++, cause = cause.getCause()) {
            String message = cause.getMessage();
            if (message == null && cause instanceof XAException) continue;
            String part = message == null ? cause.getClass().getName() : message;
            if (text.indexOf(part) < 0) text.append(text.isEmpty() ? "" : ": ").append(part);
        }
        if (text.length() > MAX_DESCRIPTION_LENGTH) text.replace(MAX_DESCRIPTION_LENGTH, text.length(), "...");
        return oneLine(text.toString());
    }

    /** The same, with a full stop at its end. */
    public static String sentence(Throwable failure) {
        String text = describe(failure).strip();
        return text.endsWith(".") ? text : text + ".";
    }

    /** Text from outside, made safe for a log line. */
    public static String oneLine(String text) {
        return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+ *", " ");
    }

    private static String nameOf(int code) {
        return switch (code) {
            case XAException.XA_RBROLLBACK -> "XA_RBROLLBACK";
            case XAException.XA_RBCOMMFAIL -> "XA_RBCOMMFAIL";
            case XAException.XA_RBDEADLOCK -> "XA_RBDEADLOCK";
            case XAException.XA_RBINTEGRITY -> "XA_RBINTEGRITY";
            case XAException.XA_RBTIMEOUT -> "XA_RBTIMEOUT";
            case XAException.XA_RETRY -> "XA_RETRY";
            case XAException.XA_HEURCOM -> "XA_HEURCOM";
            case XAException.XA_HEURRB -> "XA_HEURRB";
            case XAException.XA_HEURMIX -> "XA_HEURMIX";
            case XAException.XA_HEURHAZ -> "XA_HEURHAZ";
            case XAException.XAER_RMERR -> "XAER_RMERR";
            case XAException.XAER_NOTA -> "XAER_NOTA";
            case XAException.XAER_INVAL -> "XAER_INVAL";
            case XAException.XAER_PROTO -> "XAER_PROTO";
            case XAException.XAER_RMFAIL -> "XAER_RMFAIL";
            case XAException.XAER_DUPID -> "XAER_DUPID";
            case XAException.XAER_OUTSIDE -> "XAER_OUTSIDE";
            default -> "XA error " + code;
        };
    }
}
