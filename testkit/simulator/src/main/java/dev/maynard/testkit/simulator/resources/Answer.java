package dev.maynard.testkit.simulator.resources;

import java.sql.SQLException;
import java.util.List;
import javax.transaction.xa.XAException;
import org.jspecify.annotations.Nullable;

/** What a driver makes of a call. */
enum Answer {
    OK(0),
    READ_ONLY(0),
    XA_RBROLLBACK(XAException.XA_RBROLLBACK),
    XA_HEURCOM(XAException.XA_HEURCOM),
    XA_HEURRB(XAException.XA_HEURRB),
    XA_HEURMIX(XAException.XA_HEURMIX),
    XA_RETRY(XAException.XA_RETRY),
    XAER_NOTA(XAException.XAER_NOTA),
    XAER_PROTO(XAException.XAER_PROTO),
    XAER_RMERR(XAException.XAER_RMERR),
    XAER_RMFAIL(XAException.XAER_RMFAIL),
    /** H2, for any failure. */
    CODE_0(0),
    /** H2, once its connection has closed. */
    RUNTIME_EXCEPTION(0),
    /** MariaDB, when the link is lost. */
    CODE_0_WITH_STATE_08(0, "08000"),
    /** PostgreSQL, when the server ends the session. */
    XAER_RMERR_WITH_STATE_57P01(XAException.XAER_RMERR, "57P01"),
    /** PostgreSQL, while another session is finishing the branch. */
    XAER_RMERR_WITH_STATE_55000(XAException.XAER_RMERR, "55000"),
    /** PostgreSQL, for a serialization failure. */
    XAER_RMFAIL_WITH_STATE_40001(XAException.XAER_RMFAIL, "40001");

    static final List<Answer> LOST_LINK = List.of(XAER_RMFAIL, CODE_0_WITH_STATE_08, XAER_RMERR_WITH_STATE_57P01);

    /** These are given both for a branch that is gone and for one that is still prepared. */
    static final List<Answer> UNCLEAR = List.of(XAER_NOTA, XAER_RMERR, CODE_0, RUNTIME_EXCEPTION);

    /** Another has committed the branch, which this connection prepared. */
    static final List<Answer> GONE = List.of(XAER_NOTA, XAER_RMERR, CODE_0);

    /** The same, to a connection of recovery's. */
    static final List<Answer> FORESTALLED = List.of(XAER_NOTA, XAER_RMERR_WITH_STATE_55000);

    /** The server has rolled back in place of a prepare or a one-phase commit. */
    static final List<Answer> REFUSALS = List.of(XA_RBROLLBACK, XAER_RMFAIL_WITH_STATE_40001, XAER_NOTA, CODE_0);

    private final int code;
    private final @Nullable String sqlState;

    Answer(int code) {
        this(code, null);
    }

    Answer(int code, @Nullable String sqlState) {
        this.code = code;
        this.sqlState = sqlState;
    }

    void throwIfError() throws XAException {
        if (this == OK || this == READ_ONLY) return;
        if (this == RUNTIME_EXCEPTION) throw new IllegalStateException("The driver is confused");
        XAException error = new Traceless(code);
        if (sqlState != null) error.initCause(new SQLException("The server failed", sqlState));
        throw error;
    }

    /** A stack trace would cost more than the rest of the call. */
    private static final class Traceless extends XAException {
        private static final long serialVersionUID = 1L;

        Traceless(int code) {
            super(code);
        }

        @Override
        public synchronized Throwable fillInStackTrace() {
            return this;
        }
    }
}
