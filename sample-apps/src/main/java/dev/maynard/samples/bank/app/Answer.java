package dev.maynard.samples.bank.app;

import dev.maynard.samples.bank.books.OverdraftException;
import org.springframework.transaction.HeuristicCompletionException;
import org.springframework.transaction.TransactionSystemException;

/** What a client is told about a transfer. */
public enum Answer {
    COMMITTED,
    /** An earlier attempt, whose answer was lost, had committed. */
    ALREADY_COMMITTED,
    OVERDRAFT,
    /** It surely had no effect, and can be sent again. */
    ROLLED_BACK,
    /** It may have committed: look in the history before sending it again. */
    UNKNOWN;

    /** The meaning of what a transactional method threw. */
    public static Answer to(RuntimeException failure) {
        if (failure instanceof OverdraftException) return OVERDRAFT;
        boolean unknown =
                failure instanceof TransactionSystemException || failure instanceof HeuristicCompletionException;
        return unknown ? UNKNOWN : ROLLED_BACK;
    }
}
