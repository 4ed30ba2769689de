package dev.maynard.queue.internal.jms;

import static java.util.Objects.requireNonNullElse;

import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.QueueException;
import jakarta.jms.JMSException;
import jakarta.jms.MessageListener;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A session's message listeners, and the one thread that calls them. With one listener the thread waits on its queue.
 * With several it looks at each in turn, because a message that was taken early for one listener would be committed or
 * acknowledged by another.
 */
final class Listeners {
    private static final Logger LOG = LoggerFactory.getLogger(Listeners.class);
    private static final Duration LONE_WAIT = Duration.ofHours(1);
    private static final Duration SHARED_WAIT = Duration.ofMillis(20);
    private static final long RETRY_MILLIS = 1000;

    private final QueuesSession session;
    private final CopyOnWriteArrayList<QueuesConsumer> consumers = new CopyOnWriteArrayList<>();
    private final ReentrantLock lock = new ReentrantLock();
    private volatile @Nullable Thread thread;

    /** Only the thread touches this. */
    private boolean failing;

    Listeners(QueuesSession session) {
        this.session = session;
    }

    boolean isCurrentThread() {
        return Thread.currentThread().equals(thread);
    }

    /** Whether the session belongs to the listeners' thread. */
    boolean ownSession() {
        return !consumers.isEmpty();
    }

    /** The consumer has gained or lost its listener. */
    void changed(QueuesConsumer consumer) {
        lock.lock();
        try {
            boolean differs =
                    consumer.listener() == null ? consumers.remove(consumer) : consumers.addIfAbsent(consumer);
            if (!differs) return;
            if (thread == null && !consumers.isEmpty()) {
                Thread starting = new Thread(this::run, "maynard-jms-listener");
                // As with other providers, an application that only listens stays alive until it closes the connection.
                starting.setDaemon(false);
                thread = starting;
                starting.start();
            }
        } finally {
            lock.unlock();
        }
        session.connection.gate.cancel(holder -> holder.equals(consumer) || consumers.contains(holder));
    }

    private void run() {
        boolean idle = false;
        for (List<QueuesConsumer> round = nextRound(); !round.isEmpty(); round = nextRound()) {
            Duration wait = round.size() == 1 ? LONE_WAIT : idle ? SHARED_WAIT.dividedBy(round.size()) : Duration.ZERO;
            idle = true;
            for (QueuesConsumer consumer : round) idle &= !serve(consumer, round, wait);
        }
    }

    /** When it is empty, the thread must end. */
    private List<QueuesConsumer> nextRound() {
        lock.lock();
        try {
            if (consumers.isEmpty()) thread = null;
            return List.copyOf(consumers);
        } finally {
            lock.unlock();
        }
    }

    /** Returns whether there was a message. */
    private boolean serve(QueuesConsumer consumer, List<QueuesConsumer> round, Duration wait) {
        // A listener may have left the flag set, and only closing ends this thread.
        boolean unused = Thread.interrupted();
        JMSException failure;
        try (DeliveryGate.Pass pass =
                session.connection.gate.enter(consumer, () -> consumers.equals(round), QueuesConsumer.FOR_EVER)) {
            MessageListener listener = consumer.listener();
            if (pass == null || listener == null) return false;
            Optional<Delivery> taken = session.local.take(consumer.name, consumer.selection, wait, pass.cancellation);
            failing = false;
            if (taken.isPresent()) deliver(taken.get(), requireNonNullElse(consumer.listener(), listener));
            return taken.isPresent();
        } catch (InterruptedException e) {
            return false;
        } catch (QueueException e) {
            failure = Errors.of(e);
        } catch (JMSException e) {
            failure = e;
        }
        recoverFrom(failure);
        return false;
    }

    private void deliver(Delivery delivery, MessageListener listener) throws JMSException {
        try {
            listener.onMessage(session.messageOf(delivery));
        } catch (RuntimeException | Error e) {
            LOG.warn("The listener of queue '{}' failed on item {}.", delivery.queue(), delivery.id(), e);
            delivery.fail(e.toString());
            if (session.acknowledgesItself()) session.local.rollback();
            return;
        }
        if (session.acknowledgesItself()) session.local.commit();
    }

    private void recoverFrom(JMSException failure) {
        if (!failing) session.connection.report(failure);
        failing = true;
        // Only a listener could end the doomed work, and none will be called until it is ended.
        session.local.rollback();
        if (QueueException.Reason.CLOSED.name().equals(failure.getErrorCode())) {
            consumers.clear();
            return;
        }
        try {
            Thread.sleep(RETRY_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
