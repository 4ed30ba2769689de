package dev.maynard.queue.internal.jms;

import dev.maynard.queue.item.QueueException;
import jakarta.jms.IllegalStateException;
import jakarta.jms.IllegalStateRuntimeException;
import jakarta.jms.InvalidClientIDException;
import jakarta.jms.InvalidClientIDRuntimeException;
import jakarta.jms.InvalidDestinationException;
import jakarta.jms.InvalidDestinationRuntimeException;
import jakarta.jms.InvalidSelectorException;
import jakarta.jms.InvalidSelectorRuntimeException;
import jakarta.jms.JMSException;
import jakarta.jms.JMSRuntimeException;
import jakarta.jms.MessageFormatException;
import jakarta.jms.MessageFormatRuntimeException;
import jakarta.jms.MessageNotWriteableException;
import jakarta.jms.MessageNotWriteableRuntimeException;
import jakarta.jms.ResourceAllocationException;
import jakarta.jms.ResourceAllocationRuntimeException;
import jakarta.jms.TransactionInProgressException;
import jakarta.jms.TransactionInProgressRuntimeException;
import jakarta.jms.TransactionRolledBackException;
import jakarta.jms.TransactionRolledBackRuntimeException;
import org.jspecify.annotations.Nullable;

/** The exceptions of the classic API for the queues' own, and those of the simplified API for the classic one's. */
final class Errors {
    interface Call<T> {
        T run() throws JMSException;
    }

    interface Search<T> {
        @Nullable
        T run() throws JMSException;
    }

    interface Action {
        void run() throws JMSException;
    }

    private Errors() {}

    /** Its error code is the reason's name. */
    static JMSException of(QueueException refusal) {
        String text = refusal.getMessage();
        String code = refusal.reason().name();
        JMSException error = switch (refusal.reason()) {
            case TOO_LARGE, FULL, STOPPED, UNAVAILABLE -> new ResourceAllocationException(text, code);
            case NOT_FOUND -> new InvalidDestinationException(text, code);
            case ROLLED_BACK -> new TransactionRolledBackException(text, code);
            case CONFLICT, CLOSED -> new IllegalStateException(text, code);
            case OUTCOME_UNKNOWN, INTERRUPTED -> new JMSException(text, code);
        };
        error.initCause(refusal);
        return error;
    }

    static IllegalStateException illegal(String message) {
        return new IllegalStateException(message);
    }

    static IllegalStateException closed(String what) {
        return illegal("The " + what + " is closed.");
    }

    static <T> @Nullable T find(Search<T> search) {
        try {
            return search.run();
        } catch (JMSException e) {
            throw unchecked(e);
        }
    }

    static <T> T get(Call<T> call) {
        try {
            return call.run();
        } catch (JMSException e) {
            throw unchecked(e);
        }
    }

    static void run(Action action) {
        try {
            action.run();
        } catch (JMSException e) {
            throw unchecked(e);
        }
    }

    static JMSRuntimeException unchecked(JMSException e) {
        String text = e.getMessage();
        String code = e.getErrorCode();
        if (e instanceof IllegalStateException) return new IllegalStateRuntimeException(text, code, e);
        if (e instanceof InvalidClientIDException) return new InvalidClientIDRuntimeException(text, code, e);
        if (e instanceof InvalidDestinationException) return new InvalidDestinationRuntimeException(text, code, e);
        if (e instanceof InvalidSelectorException) return new InvalidSelectorRuntimeException(text, code, e);
        if (e instanceof MessageFormatException) return new MessageFormatRuntimeException(text, code, e);
        if (e instanceof MessageNotWriteableException) return new MessageNotWriteableRuntimeException(text, code, e);
        if (e instanceof ResourceAllocationException) return new ResourceAllocationRuntimeException(text, code, e);
        if (e instanceof TransactionInProgressException)
            return new TransactionInProgressRuntimeException(text, code, e);
        if (e instanceof TransactionRolledBackException)
            return new TransactionRolledBackRuntimeException(text, code, e);
        return new JMSRuntimeException(text, code, e);
    }
}
