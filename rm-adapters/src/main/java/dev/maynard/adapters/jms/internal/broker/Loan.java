package dev.maynard.adapters.jms.internal.broker;

import dev.maynard.adapters.internal.pool.Lease;
import jakarta.jms.ConnectionMetaData;
import jakarta.jms.ExceptionListener;
import jakarta.jms.InvalidDestinationException;
import jakarta.jms.JMSException;
import jakarta.jms.JMSSecurityException;
import jakarta.jms.MessageFormatException;
import jakarta.jms.Session;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One of the provider's sessions in the hands of the application, for one transaction or until one session is closed.
 *
 * <p>A JMS session takes one call at a time, and the threads of a transaction share it, so every call holds a lock.
 * After {@link #shut} none gets in. That matters because an XA session with no branch commits each call by itself.
 */
public final class Loan {
    /** The longest that a receive may wait inside the provider, and so keep the loan from other calls or its end. */
    public static final Duration LONGEST_RECEIVE = Duration.ofMillis(250);

    private static final Logger LOG = LoggerFactory.getLogger(Loan.class);
    private static final Duration LAST_CALL_WAIT = Duration.ofSeconds(3);

    private final Lease<Link> lease;
    private final Link link;
    private final Session session;
    private final int mode;
    private final Scope scope;
    private final List<ExceptionListener> watchers = new CopyOnWriteArrayList<>();

    /** Fair, so that a receive which comes back for more cannot keep others out. */
    private final ReentrantLock calls = new ReentrantLock(true);
    /** What must not outlive the loan, oldest first. {@link #calls} guards it. */
    private final List<Part> parts = new ArrayList<>();

    private volatile boolean shut;
    private volatile boolean undone;
    private volatile boolean reusable = true;
    private volatile @Nullable Exception doom;

    /** A call to the provider. */
    public interface Call {
        @Nullable
        Object on(Session session) throws JMSException;
    }

    /** A producer, consumer, browser or temporary destination. */
    public interface Part {
        void dispose() throws JMSException;
    }

    Loan(Lease<Link> lease, Session session, int mode, Scope scope) {
        this.lease = lease;
        this.session = session;
        this.mode = mode;
        this.scope = scope;
        link = lease.get();
        List<ExceptionListener> told = watchers;
        link.watch(cause -> told.forEach(watcher -> watcher.onException(cause)));
    }

    public boolean inTransaction() {
        return scope.transactionKey() != null;
    }

    public int sessionMode() {
        return mode;
    }

    public ConnectionMetaData metaData() throws JMSException {
        return link.metaData();
    }

    public void watch(ExceptionListener watcher) {
        watchers.add(watcher);
    }

    public void unwatch(ExceptionListener watcher) {
        watchers.remove(watcher);
    }

    // The application's calls

    /** Makes a call that moves no message. */
    public @Nullable Object call(Call call) throws JMSException {
        return pass(call, false);
    }

    /** Sends or receives. If that fails and may still have taken effect, the transaction cannot commit. */
    public @Nullable Object move(Call call) throws JMSException {
        return pass(call, true);
    }

    private @Nullable Object pass(Call call, boolean movesMessage) throws JMSException {
        scope.checkCaller();
        if (shut) throw scope.over();
        calls.lock();
        try {
            if (shut) throw scope.over();
            checkLink();
            Object result = attempt(call, movesMessage);
            // A call that overlapped a commit is part of it, and its result stands.
            if (undone) throw scope.over();
            return result;
        } finally {
            calls.unlock();
        }
    }

    private @Nullable Object attempt(Call call, boolean movesMessage) throws JMSException {
        try {
            return call.on(session);
        } catch (InvalidDestinationException | MessageFormatException | JMSSecurityException refusal) {
            throw refusal;
        } catch (JMSException | RuntimeException e) {
            reusable = false;
            if (movesMessage) doom(e);
            throw e;
        }
    }

    private void checkLink() throws JMSException {
        JMSException lost = link.failure();
        if (lost == null) return;
        String message = "Resource '" + scope.resourceName() + "' has lost this session's connection: ";
        throw Errors.causedBy(new JMSException(message + lost.getMessage()), lost);
    }

    /** Returns once the call that is now inside has left. */
    @SuppressWarnings("LockNotBeforeTry") // Nothing runs between the two.
    public void awaitCall() {
        calls.lock();
        calls.unlock();
    }

    /** Only from inside a call. */
    public void adopt(Part part) {
        parts.add(part);
    }

    /** Disposes of a part, unless the end of the loan sees to that. */
    public void dispose(Part part) {
        if (shut) return;
        calls.lock();
        try {
            if (parts.remove(part)) disposeOf(part);
        } finally {
            calls.unlock();
        }
    }

    private void disposeOf(Part part) {
        if (link.failure() != null) return;
        // Closing a consumer sends its acknowledgements, and Artemis says nothing if an interrupt breaks that off.
        boolean interrupted = Thread.interrupted();
        try {
            part.dispose();
        } catch (JMSException | RuntimeException e) {
            LOG.debug("Resource '{}' could not close a part of a session.", scope.resourceName(), e);
            doom(e);
        } finally {
            if (interrupted) Thread.currentThread().interrupt();
        }
    }

    private void doom(Exception cause) {
        reusable = false;
        if (doom == null) doom = cause;
    }

    // The end of the loan

    /** Why the session's work must not be committed, if it must not. */
    @Nullable
    Exception doom() {
        Exception first = doom;
        return first != null ? first : link.failure();
    }

    Link link() {
        return link;
    }

    /**
     * Stops the application's calls, and cuts the link if one will not return.
     *
     * @param undoing whether the work is about to be rolled back
     */
    void shut(boolean undoing) {
        if (undoing) undone = true;
        if (shut) return;
        shut = true;
        if (!awaitLastCall()) {
            undone = true;
            doom(new JMSException("a call was still running when the transaction ended"));
            var unused = link.cut();
            return;
        }
        try {
            // Newest first, because a temporary destination cannot be deleted while it has a consumer.
            while (!parts.isEmpty()) disposeOf(parts.remove(parts.size() - 1));
        } finally {
            calls.unlock();
        }
    }

    private boolean awaitLastCall() {
        long deadline = System.nanoTime() + LAST_CALL_WAIT.toNanos();
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    return calls.tryLock(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
        } finally {
            if (interrupted) Thread.currentThread().interrupt();
        }
    }

    /** Called once by each session as it closes. A transaction's loan outlives its sessions. */
    public void sessionClosed() {
        if (inTransaction()) return;
        shut(false);
        boolean interrupted = Thread.interrupted();
        try {
            if (reusable && link.failure() == null) link.returnLocalSession(mode, session);
        } catch (JMSException | RuntimeException e) {
            LOG.debug("A session of resource '{}' could not be reset, and is closed.", scope.resourceName(), e);
            reusable = false;
        } finally {
            giveBack(true);
            if (interrupted) Thread.currentThread().interrupt();
        }
    }

    void giveBack(boolean clean) {
        link.watch(null);
        if (clean && reusable && link.failure() == null) {
            lease.giveBack();
        } else {
            lease.reportBroken();
            lease.discard();
        }
    }
}
