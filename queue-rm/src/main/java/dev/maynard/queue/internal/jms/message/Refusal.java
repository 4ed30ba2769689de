package dev.maynard.queue.internal.jms.message;

import jakarta.jms.IllegalStateException;
import jakarta.jms.InvalidDestinationException;
import jakarta.jms.JMSException;
import jakarta.jms.MessageFormatException;

/** The parts of Jakarta Messaging that are left out, each with what to do instead. */
public enum Refusal {
    TOPICS("topics", "Use a queue, or a queue set, which gives a copy to each of its queues."),
    OBJECT_MESSAGE(
            "ObjectMessage",
            "They never run Java deserialization. Send text, bytes or a map; in Spring, declare a"
                    + " JacksonJsonMessageConverter bean."),
    STREAM_MESSAGE("StreamMessage", "Send a BytesMessage or a MapMessage."),
    MESSAGE_GROUPS("message groups (JMSXGroupID)", "For strict order, give the group a queue with one consumer."),
    CREDENTIALS("a user name or password", "They live inside this process, and have no logins. Give none."),
    COMPLETION_LISTENER("asynchronous sends", "Send without a CompletionListener; a transacted send does not wait."),
    SERVER_SESSIONS(
            "connection consumers or a session's own listener", "Give the listener to a consumer, or call receive."),
    TEMPORARY_QUEUE_IN_TRANSACTION(
            "a temporary queue inside a transaction",
            "A request is not sent until the commit, so no reply could come. Suspend the transaction, or use a"
                    + " permanent reply queue.");

    private final String feature;
    private final String advice;

    Refusal(String feature, String advice) {
        this.feature = feature;
        this.advice = advice;
    }

    public JMSException error() {
        String message = "Maynard's queues do not support " + feature + ". " + advice;
        return switch (this) {
            case TOPICS -> new InvalidDestinationException(message);
            case OBJECT_MESSAGE, STREAM_MESSAGE, MESSAGE_GROUPS -> new MessageFormatException(message);
            default -> new IllegalStateException(message);
        };
    }
}
