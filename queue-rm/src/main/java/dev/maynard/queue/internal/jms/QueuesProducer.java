package dev.maynard.queue.internal.jms;

import dev.maynard.queue.internal.engine.UnitOfWork;
import dev.maynard.queue.internal.jms.message.Refusal;
import dev.maynard.queue.internal.jms.message.StoredMessage;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException;
import jakarta.jms.CompletionListener;
import jakarta.jms.DeliveryMode;
import jakarta.jms.Destination;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageFormatException;
import jakarta.jms.Queue;
import jakarta.jms.QueueSender;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Sends to one queue or set, or to any. Every message is stored durably, whatever its delivery mode. */
final class QueuesProducer implements QueueSender {
    /** An item's limit. A longer time to live is as good as none, and is taken as none. */
    private static final long MAX_MILLIS = Duration.ofDays(36_500).toMillis();

    private final QueuesSession session;
    private final @Nullable Queue queue;
    private int deliveryMode = Message.DEFAULT_DELIVERY_MODE;
    private int priority = Message.DEFAULT_PRIORITY;
    private long timeToLive = Message.DEFAULT_TIME_TO_LIVE;
    private long deliveryDelay = Message.DEFAULT_DELIVERY_DELAY;
    private boolean disableMessageId;
    private boolean disableTimestamp;
    private volatile boolean closed;

    QueuesProducer(QueuesSession session, @Nullable Destination destination) throws JMSException {
        this.session = session;
        if (destination != null) session.provider.nameOf(destination);
        queue = (Queue) destination;
    }

    private void sendTo(Destination destination, @Nullable Message message, int mode, int priority, long timeToLive)
            throws JMSException {
        checkOpen();
        Provider provider = session.provider;
        String name = provider.nameOf(destination);
        if (message == null) throw new MessageFormatException("The message is null.");
        StoredMessage.Stamp stamp = new StoredMessage.Stamp(
                provider.nextMessageId(),
                System.currentTimeMillis(),
                checkedMode(mode),
                checkedPriority(priority),
                deliveryDelay,
                timeToLive < 0 || timeToLive > MAX_MILLIS ? 0 : timeToLive);
        try {
            Item item = StoredMessage.write(message, stamp);
            // Before the put, since another provider's message may refuse, and a send that throws must have no effect.
            stamp.applyTo(message, destination);
            UnitOfWork joined = provider.joinTransaction();
            if (joined != null) joined.put(name, item);
            else if (session.getTransacted()) session.local.put(name, item);
            else provider.engine.putAlone(name, item);
        } catch (QueueException e) {
            throw Errors.of(e);
        }
    }

    private static int checkedMode(int mode) throws JMSException {
        if (mode == DeliveryMode.PERSISTENT || mode == DeliveryMode.NON_PERSISTENT) return mode;
        throw new JMSException("The delivery mode must be PERSISTENT or NON_PERSISTENT, and is " + mode + ".");
    }

    private static int checkedPriority(int priority) throws JMSException {
        if (priority >= 0 && priority <= Item.MAX_PRIORITY) return priority;
        throw new JMSException("The priority must be from 0 to " + Item.MAX_PRIORITY + ", and is " + priority + ".");
    }

    private void checkOpen() throws JMSException {
        session.checkOpen();
        if (closed) throw Errors.closed("producer");
    }

    @Override
    public void send(Message message) throws JMSException {
        send(message, deliveryMode, priority, timeToLive);
    }

    @Override
    public void send(Message message, int mode, int priority, long timeToLive) throws JMSException {
        if (queue == null)
            throw new UnsupportedOperationException("This producer has no queue, so each send needs one.");
        sendTo(queue, message, mode, priority, timeToLive);
    }

    @Override
    public void send(Destination destination, Message message) throws JMSException {
        send(destination, message, deliveryMode, priority, timeToLive);
    }

    @Override
    public void send(Destination destination, Message message, int mode, int priority, long timeToLive)
            throws JMSException {
        if (queue != null && !queue.equals(destination)) {
            throw new UnsupportedOperationException("This producer sends only to '" + queue + "'.");
        }
        sendTo(destination, message, mode, priority, timeToLive);
    }

    @Override
    public void send(Queue destination, Message message) throws JMSException {
        send((Destination) destination, message);
    }

    @Override
    public void send(Queue destination, Message message, int mode, int priority, long timeToLive) throws JMSException {
        send((Destination) destination, message, mode, priority, timeToLive);
    }

    @Override
    public void send(Message message, CompletionListener listener) throws JMSException {
        throw Refusal.COMPLETION_LISTENER.error();
    }

    @Override
    public void send(Message message, int mode, int priority, long timeToLive, CompletionListener listener)
            throws JMSException {
        throw Refusal.COMPLETION_LISTENER.error();
    }

    @Override
    public void send(Destination destination, Message message, CompletionListener listener) throws JMSException {
        throw Refusal.COMPLETION_LISTENER.error();
    }

    @Override
    public void send(
            Destination destination,
            Message message,
            int mode,
            int priority,
            long timeToLive,
            CompletionListener listener)
            throws JMSException {
        throw Refusal.COMPLETION_LISTENER.error();
    }

    @Override
    public @Nullable Queue getQueue() throws JMSException {
        checkOpen();
        return queue;
    }

    @Override
    public @Nullable Destination getDestination() throws JMSException {
        return getQueue();
    }

    @Override
    public int getDeliveryMode() throws JMSException {
        checkOpen();
        return deliveryMode;
    }

    @Override
    public void setDeliveryMode(int value) throws JMSException {
        checkOpen();
        deliveryMode = checkedMode(value);
    }

    @Override
    public int getPriority() throws JMSException {
        checkOpen();
        return priority;
    }

    @Override
    public void setPriority(int value) throws JMSException {
        checkOpen();
        priority = checkedPriority(value);
    }

    @Override
    public long getTimeToLive() throws JMSException {
        checkOpen();
        return timeToLive;
    }

    @Override
    public void setTimeToLive(long value) throws JMSException {
        checkOpen();
        timeToLive = value;
    }

    @Override
    public long getDeliveryDelay() throws JMSException {
        checkOpen();
        return deliveryDelay;
    }

    @Override
    public void setDeliveryDelay(long value) throws JMSException {
        checkOpen();
        if (value > MAX_MILLIS) throw new JMSException("A delivery delay of " + value + " ms is over 100 years.");
        deliveryDelay = Math.max(0, value);
    }

    @Override
    public boolean getDisableMessageID() throws JMSException {
        checkOpen();
        return disableMessageId;
    }

    @Override
    public void setDisableMessageID(boolean value) throws JMSException {
        checkOpen();
        disableMessageId = value;
    }

    @Override
    public boolean getDisableMessageTimestamp() throws JMSException {
        checkOpen();
        return disableTimestamp;
    }

    @Override
    public void setDisableMessageTimestamp(boolean value) throws JMSException {
        checkOpen();
        disableTimestamp = value;
    }

    @Override
    public void close() {
        closed = true;
    }
}
