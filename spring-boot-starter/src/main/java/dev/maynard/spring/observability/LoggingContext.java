package dev.maynard.spring.observability;

import dev.maynard.dtm.outcome.TransactionListener;
import org.slf4j.MDC;

/** Keeps the id of the thread's transaction in the logging context. */
final class LoggingContext implements TransactionListener {
    /** Not {@code transactionId}, which many applications already use for something of their own. */
    private static final String KEY = "maynardTransaction";

    @Override
    public void attached(String transactionId) {
        MDC.put(KEY, transactionId);
    }

    @Override
    public void detached() {
        MDC.remove(KEY);
    }
}
