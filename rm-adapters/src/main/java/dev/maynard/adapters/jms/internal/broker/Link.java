package dev.maynard.adapters.jms.internal.broker;

import dev.maynard.adapters.internal.pool.Errand;
import jakarta.jms.ConnectionMetaData;
import jakarta.jms.ExceptionListener;
import jakarta.jms.JMSException;
import jakarta.jms.Session;
import jakarta.jms.XAConnection;
import jakarta.jms.XASession;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;

/**
 * One of the provider's connections, with the sessions that are kept on it. It serves one loan at a time, so that
 * cutting it harms nobody else.
 */
final class Link {
    private static final Duration ANSWER_WAIT = Duration.ofSeconds(5);

    private final String resourceName;
    private final XAConnection connection;
    private final XASession xaSession;
    private final XAResource xaResource;
    private final String identity;
    private final Map<Integer, Session> localSessions = new HashMap<>();

    private final AtomicReference<@Nullable JMSException> failure = new AtomicReference<>();
    private final AtomicBoolean closing = new AtomicBoolean();
    private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
    private volatile @Nullable ExceptionListener watcher;

    private Link(String resourceName, XAConnection connection) throws JMSException {
        this.resourceName = resourceName;
        this.connection = connection;
        xaSession = connection.createXASession();
        xaResource = xaSession.getXAResource();
        identity = Artemis.identity(xaResource);
    }

    static Link open(String resourceName, Connector connector) throws JMSException {
        XAConnection connection = connector.connect();
        try {
            Link link = new Link(resourceName, connection);
            connection.setExceptionListener(link::lost);
            connection.start();
            return link;
        } catch (JMSException | RuntimeException e) {
            try {
                connection.close();
            } catch (JMSException | RuntimeException second) {
                e.addSuppressed(second);
            }
            throw e;
        }
    }

    /** Final even if the provider reconnects by itself, because the broker has dropped the session's work. */
    private void lost(JMSException cause) {
        ExceptionListener listener = watcher;
        if (failure.compareAndSet(null, cause) && listener != null) listener.onException(cause);
    }

    void watch(@Nullable ExceptionListener listener) {
        watcher = listener;
    }

    /** Why the link is of no more use, if it is not. */
    @Nullable
    JMSException failure() {
        return failure.get();
    }

    String identity() {
        return identity;
    }

    XAResource xaResource() {
        return xaResource;
    }

    Session branchSession() throws JMSException {
        return xaSession.getSession();
    }

    ConnectionMetaData metaData() throws JMSException {
        return connection.getMetaData();
    }

    /** Takes out the session that was kept for this mode, or opens one. */
    Session takeLocalSession(int mode) throws JMSException {
        Session kept = localSessions.remove(mode);
        if (kept != null) return kept;
        boolean transacted = mode == Session.SESSION_TRANSACTED;
        Session opened = connection.createSession(transacted, mode);
        if (opened.getTransacted() == transacted) return opened;
        opened.close();
        throw new JMSException("Resource '" + resourceName + "' has a provider whose XA connections do not offer"
                + " session mode " + mode + ". Work in a transaction, or use the provider's plain factory.");
    }

    /** Undoes what the session left unfinished, and keeps it if nothing of the old borrower's can reach it. */
    void returnLocalSession(int mode, Session session) throws JMSException {
        if (mode == Session.SESSION_TRANSACTED) session.rollback();
        if (mode == Session.SESSION_TRANSACTED || mode == Session.AUTO_ACKNOWLEDGE) {
            localSessions.put(mode, session);
        } else {
            // Acknowledging an old message would acknowledge all that the next borrower had received.
            session.close();
        }
    }

    boolean isAlive() {
        if (failure() != null) return false;
        // JMS has no ping, but no provider can open a session without its broker.
        CompletableFuture<Boolean> probe = Errand.start("probe-" + resourceName, () -> {
            connection.createXASession().close();
            return true;
        });
        return Errand.endsWithin(probe, ANSWER_WAIT) && !probe.isCompletedExceptionally() && failure() == null;
    }

    /** Starts to close the connection, which breaks off the calls inside it. The result ends when that is done. */
    CompletableFuture<Boolean> cut() {
        if (closing.compareAndSet(false, true)) {
            failure.compareAndSet(null, new JMSException("the connection was closed"));
            var unused = Errand.start("close-" + resourceName, () -> {
                        connection.close();
                        return true;
                    })
                    .whenComplete((done, error) -> closed.complete(true));
        }
        return closed;
    }

    void close() {
        Errand.endsWithin(cut(), ANSWER_WAIT);
    }
}
