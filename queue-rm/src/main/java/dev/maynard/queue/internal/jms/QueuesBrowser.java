package dev.maynard.queue.internal.jms;

import dev.maynard.queue.internal.engine.Selection;
import dev.maynard.queue.internal.jms.message.StoredMessage;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueuedItem;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Queue;
import jakarta.jms.QueueBrowser;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Shows the messages that a consumer could receive now, in the order that it would get them. */
final class QueuesBrowser implements QueueBrowser {
    private final QueuesSession session;
    private final Queue queue;
    private final String name;
    private final Selection selection;
    private final @Nullable String selector;
    private volatile boolean closed;

    QueuesBrowser(QueuesSession session, Queue queue, @Nullable String selector) throws JMSException {
        this.session = session;
        this.queue = queue;
        name = session.provider.nameOf(queue);
        selection = CorrelationSelector.parse(selector);
        this.selector = selection.key() == null ? null : selector;
    }

    @Override
    public Enumeration<Message> getEnumeration() throws JMSException {
        checkOpen();
        Iterator<QueuedItem> items;
        try {
            items = session.provider
                    .engine
                    .browse(name, selection)
                    .filter(item -> item.state() == QueuedItem.State.READY)
                    .iterator();
        } catch (QueueException e) {
            throw Errors.of(e);
        }
        return new Enumeration<>() {
            @Override
            public boolean hasMoreElements() {
                try {
                    return items.hasNext();
                } catch (QueueException e) {
                    throw Errors.unchecked(Errors.of(e));
                }
            }

            @Override
            public Message nextElement() {
                if (!hasMoreElements()) throw new NoSuchElementException("The queue has no more messages.");
                QueuedItem item = items.next();
                return StoredMessage.read(item, item.deliveryCount() + 1);
            }
        };
    }

    @Override
    public Queue getQueue() throws JMSException {
        checkOpen();
        return queue;
    }

    @Override
    public @Nullable String getMessageSelector() throws JMSException {
        checkOpen();
        return selector;
    }

    @Override
    public void close() {
        closed = true;
    }

    private void checkOpen() throws JMSException {
        session.checkOpen();
        if (closed) throw Errors.closed("browser");
    }
}
