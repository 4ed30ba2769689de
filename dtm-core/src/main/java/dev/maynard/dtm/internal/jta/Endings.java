package dev.maynard.dtm.internal.jta;

import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.commit.Ending;
import dev.maynard.dtm.outcome.Outcome;
import dev.maynard.dtm.outcome.OutcomeUnknownException;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.HeuristicRollbackException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.SystemException;
import org.jspecify.annotations.Nullable;

/** Puts an ending into the terms of Jakarta Transactions. */
final class Endings {
    private Endings() {}

    static Phase phaseOf(Outcome outcome) {
        return switch (outcome) {
            case COMMITTED -> Phase.COMMITTED;
            case ROLLED_BACK, TIMED_OUT, HEURISTIC_ROLLBACK -> Phase.ROLLED_BACK;
            case HEURISTIC_MIXED, UNKNOWN -> Phase.UNKNOWN;
        };
    }

    /** Returns only if the transaction committed. */
    static void reportCommit(TransactionId id, Ending ending)
            throws RollbackException, HeuristicMixedException, HeuristicRollbackException, SystemException {
        switch (ending.outcome()) {
            case COMMITTED -> {}
            case ROLLED_BACK, TIMED_OUT ->
                throw causedBy(
                        new RollbackException(ending.reason() + " Transaction " + id + " was rolled back."),
                        ending.cause());
            case HEURISTIC_ROLLBACK ->
                throw causedBy(
                        new HeuristicRollbackException(
                                ending.reason() + " Nothing of transaction " + id + " is stored."),
                        ending.cause());
            case HEURISTIC_MIXED -> throw causedBy(new HeuristicMixedException(mixed(id, ending)), ending.cause());
            case UNKNOWN ->
                throw new OutcomeUnknownException(
                        "Outcome unknown for transaction " + id + ". " + ending.reason(), ending.cause());
        }
    }

    /** Returns only if all of the transaction rolled back, or will. */
    static void reportRollback(TransactionId id, Ending ending) throws SystemException {
        if (ending.outcome() == Outcome.HEURISTIC_MIXED) {
            throw causedBy(new SystemException(mixed(id, ending)), ending.cause());
        }
    }

    private static String mixed(TransactionId id, Ending ending) {
        return ending.reason() + " Transaction " + id + " may be half done: check its data.";
    }

    static <T extends Exception> T causedBy(T exception, @Nullable Throwable cause) {
        if (cause != null) exception.initCause(cause);
        return exception;
    }
}
