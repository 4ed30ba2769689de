package dev.maynard.adapters.jms.internal.handle;

import dev.maynard.adapters.jms.internal.broker.Lender;
import jakarta.jms.Connection;
import jakarta.jms.ConnectionMetaData;
import jakarta.jms.ExceptionListener;
import jakarta.jms.JMSException;
import jakarta.jms.Session;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A group of sessions that start, stop and close together. It holds nothing of the broker's: each session borrows. */
public final class ConnectionHandle extends Handle<Connection> {
    private final Lender lender;
    private final Set<SessionHandle> sessions = ConcurrentHashMap.newKeySet();
    /** Open while the connection is started. */
    private final AtomicReference<CountDownLatch> delivery = new AtomicReference<>(new CountDownLatch(1));

    private volatile @Nullable ExceptionListener listener;
    private volatile boolean closed;

    ConnectionHandle(Lender lender) throws JMSException {
        super(lender.resourceName(), Connection.class);
        lender.checkOpen();
        this.lender = lender;
    }

    public static Connection open(Lender lender) throws JMSException {
        return new ConnectionHandle(lender).proxy;
    }

    @Override
    @Nullable
    Object answer(Method method, Object[] arguments) throws JMSException {
        if (closed && !method.getName().equals("close")) throw closed();
        switch (method.getName()) {
            case "createSession" -> {
                return openSession(modeOf(arguments)).proxy;
            }
            case "getMetaData" -> {
                return metaData();
            }
            case "getExceptionListener" -> {
                return listener;
            }
            case "setExceptionListener" -> listener = (ExceptionListener) arguments[0];
            case "getClientID" -> {}
            case "setClientID" -> throw Refusal.CLIENT_ID.by(resourceName);
            case "start" -> start();
            case "stop" -> stop();
            case "close" -> close();
            default -> throw Refusal.MESSAGE_LISTENER.by(resourceName); // the four kinds of connection consumer
        }
        return null;
    }

    private static int modeOf(Object[] arguments) {
        if (arguments.length == 0) return Session.AUTO_ACKNOWLEDGE;
        if (arguments.length == 1) return (int) arguments[0];
        if ((boolean) arguments[0]) return Session.SESSION_TRANSACTED;
        // Code written for an application server passes (false, 0), and would never commit.
        return (int) arguments[1] == Session.SESSION_TRANSACTED ? Session.AUTO_ACKNOWLEDGE : (int) arguments[1];
    }

    SessionHandle openSession(int mode) throws JMSException {
        SessionHandle session = new SessionHandle(this, lender.lend(mode));
        session.loan.watch(session.watcher);
        sessions.add(session);
        if (!closed) return session;
        session.close();
        throw closed();
    }

    /** Borrows, because health checks take an answer as proof that the broker is there. */
    private ConnectionMetaData metaData() throws JMSException {
        SessionHandle session = openSession(Session.AUTO_ACKNOWLEDGE);
        try {
            return session.loan.metaData();
        } finally {
            session.close();
        }
    }

    void start() {
        latch().countDown();
    }

    private void stop() {
        delivery.updateAndGet(latch -> latch.getCount() == 0 ? new CountDownLatch(1) : latch);
        sessions.forEach(session -> session.loan.awaitCall());
    }

    boolean isStarted() {
        return latch().getCount() == 0;
    }

    void awaitStart(long millis) throws JMSException {
        try {
            var unused = latch().await(millis, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new JMSException("Interrupted while waiting for the connection to be started.");
        }
    }

    private CountDownLatch latch() {
        return Objects.requireNonNull(delivery.get());
    }

    void report(JMSException failure) {
        ExceptionListener told = listener;
        if (told != null) told.onException(failure);
    }

    void forget(SessionHandle session) {
        sessions.remove(session);
    }

    private void close() {
        closed = true;
        sessions.forEach(SessionHandle::close);
    }
}
