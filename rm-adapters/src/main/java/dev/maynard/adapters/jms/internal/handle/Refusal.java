package dev.maynard.adapters.jms.internal.handle;

import jakarta.jms.IllegalStateException;
import jakarta.jms.JMSException;

/** The parts of JMS that a pooled, enlisting factory cannot honour, each with what to do instead. */
enum Refusal {
    CLIENT_ID(
            "setClientID",
            "a client id belongs to one connection, and the pool has many. Use a shared durable subscription, which"
                    + " needs none."),
    MESSAGE_LISTENER(
            "message listeners",
            "the provider's thread would take each message before a transaction could begin. Poll with receive, as"
                    + " DefaultMessageListenerContainer does, or use the provider's own factory."),
    COMPLETION_LISTENER(
            "asynchronous sends",
            "one could outlive its transaction or its pooled session. Send without a CompletionListener."),
    NO_LOCAL("noLocal", "the pool's connections are not the application's. Use a message selector."),
    TEMPORARY_DESTINATION(
            "a temporary destination inside a transaction",
            "a request is not sent until the commit, so no reply could come. Suspend the transaction, or use a"
                    + " permanent reply queue.");

    private final String feature;
    private final String reason;

    Refusal(String feature, String reason) {
        this.feature = feature;
        this.reason = reason;
    }

    JMSException by(String resourceName) {
        return new IllegalStateException("Resource '" + resourceName + "' does not support " + feature + ": " + reason);
    }
}
