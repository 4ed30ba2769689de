package dev.maynard.queue.internal.jms.message;

import jakarta.jms.Destination;
import jakarta.jms.InvalidDestinationException;
import jakarta.jms.JMSException;
import jakarta.jms.Queue;
import jakarta.jms.Topic;
import org.jspecify.annotations.Nullable;

/** A queue or a queue set as a destination. It is only a name, and two with one name are equal. */
public class QueueName implements Queue {
    private final String name;

    public QueueName(String name) {
        this.name = name;
    }

    /** The name of any provider's queue. */
    public static String of(@Nullable Destination destination) throws JMSException {
        if (destination instanceof Queue queue && queue.getQueueName() != null) return queue.getQueueName();
        if (destination instanceof Topic) throw Refusal.TOPICS.error();
        throw new InvalidDestinationException("The destination must be a queue with a name, not " + destination + ".");
    }

    @Override
    public final String getQueueName() {
        return name;
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof QueueName queue && name.equals(queue.name);
    }

    @Override
    public final int hashCode() {
        return name.hashCode();
    }

    @Override
    public final String toString() {
        return name;
    }
}
