package dev.maynard.adapters.jms.internal.broker;

import jakarta.jms.JMSException;
import javax.transaction.xa.XAException;

/** Builds the exceptions of JMS and XA, whose constructors take no cause. */
final class Errors {
    private Errors() {}

    static JMSException causedBy(JMSException error, Exception cause) {
        error.setLinkedException(cause);
        error.initCause(cause);
        return error;
    }

    static XAException xa(int code, String message, Exception cause) {
        XAException error = new XAException(message);
        error.errorCode = code;
        error.initCause(cause);
        return error;
    }
}
