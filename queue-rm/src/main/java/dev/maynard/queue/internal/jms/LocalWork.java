package dev.maynard.queue.internal.jms;

import dev.maynard.queue.internal.engine.Cancellation;
import dev.maynard.queue.internal.engine.QueueEngine;
import dev.maynard.queue.internal.engine.Selection;
import dev.maynard.queue.internal.engine.UnitOfWork;
import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException;
import jakarta.jms.JMSException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** What a session has sent and received outside global transactions, and has not yet committed or acknowledged. */
final class LocalWork {
    private final QueueEngine engine;
    private final ReentrantLock lock = new ReentrantLock();
    private @Nullable UnitOfWork unit;
    private boolean used;
    private boolean closed;

    LocalWork(QueueEngine engine) {
        this.engine = engine;
    }

    void put(String queue, Item item) throws JMSException {
        UnitOfWork current = unit();
        try {
            current.put(queue, item);
            used = true;
        } finally {
            dropIfUnused();
        }
    }

    Optional<Delivery> take(String queue, Selection selection, Duration wait, Cancellation cancellation)
            throws JMSException {
        UnitOfWork current = unit();
        try {
            Optional<Delivery> taken = current.take(queue, selection, wait, cancellation);
            used |= taken.isPresent();
            return taken;
        } finally {
            dropIfUnused();
        }
    }

    /** A failure of the log dooms every unit. An idle session has nothing to lose by it, and must not stay doomed. */
    private void dropIfUnused() {
        if (!used) rollback();
    }

    void commit() throws JMSException {
        UnitOfWork ended;
        lock.lock();
        try {
            // Otherwise a commit that lost the race with a close would succeed, with its work rolled back.
            if (closed) throw Errors.closed("session");
            ended = detach();
        } finally {
            lock.unlock();
        }
        try {
            if (ended != null) ended.commit();
        } catch (QueueException e) {
            throw Errors.of(e);
        }
    }

    void rollback() {
        UnitOfWork ended = detach();
        if (ended != null) ended.rollback();
    }

    /** The one method that another thread may call. */
    void close() {
        lock.lock();
        try {
            closed = true;
        } finally {
            lock.unlock();
        }
        rollback();
    }

    private UnitOfWork unit() throws JMSException {
        lock.lock();
        try {
            if (closed) throw Errors.closed("session");
            if (unit == null) {
                unit = engine.begin();
                used = false;
            }
            return unit;
        } finally {
            lock.unlock();
        }
    }

    private @Nullable UnitOfWork detach() {
        lock.lock();
        try {
            UnitOfWork ended = unit;
            unit = null;
            return ended;
        } finally {
            lock.unlock();
        }
    }
}
