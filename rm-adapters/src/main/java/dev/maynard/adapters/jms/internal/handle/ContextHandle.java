package dev.maynard.adapters.jms.internal.handle;

import static jakarta.jms.JMSContext.SESSION_TRANSACTED;

import dev.maynard.adapters.jms.internal.broker.Lender;
import jakarta.jms.Connection;
import jakarta.jms.IllegalStateException;
import jakarta.jms.JMSContext;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.MessageConsumer;
import jakarta.jms.MessageProducer;
import jakarta.jms.Session;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * The simplified API, built on the handles of the classic one so that both pass the same guards and share a branch.
 *
 * <p>A context that acknowledges by itself runs on a transacted session, and commits after each message. Only so can
 * {@code receiveBody} put back a message whose body is of the wrong type.
 */
public final class ContextHandle extends Handle<JMSContext> {
    private final Lender lender;
    private final ConnectionHandle connection;
    private final SessionHandle session;
    private final int mode;

    private @Nullable MessageProducer sender;
    private @Nullable Message lastReceived;
    private boolean autoStart = true;

    private ContextHandle(Lender lender, ConnectionHandle connection, int asked) throws JMSException {
        super(lender.resourceName(), JMSContext.class);
        this.lender = lender;
        this.connection = connection;
        mode = lender.inTransaction() ? SESSION_TRANSACTED : asked;
        session = connection.openSession(isAutomatic(mode) ? SESSION_TRANSACTED : mode);
    }

    public static JMSContext open(Lender lender, int mode) {
        try {
            return new ContextHandle(lender, new ConnectionHandle(lender), mode).proxy;
        } catch (JMSException e) {
            throw Unchecked.from(e);
        }
    }

    private static boolean isAutomatic(int mode) {
        return mode == JMSContext.AUTO_ACKNOWLEDGE || mode == JMSContext.DUPS_OK_ACKNOWLEDGE;
    }

    @Override
    @Nullable
    Object answer(Method method, Object[] arguments) throws JMSException {
        String name = method.getName();
        if (session.isClosed() && !name.equals("close")) throw closed();
        if (method.getReturnType() == void.class) {
            obey(method, arguments);
            return null;
        }
        return switch (name) {
            case "createContext" -> new ContextHandle(lender, connection, (int) arguments[0]).proxy;
            case "createProducer" -> new ContextProducer(this).proxy;
            case "getAutoStart" -> autoStart;
            case "getSessionMode" -> mode;
            case "getTransacted" -> mode == SESSION_TRANSACTED;
            case "getClientID", "getExceptionListener", "getMetaData" ->
                forward(connection.proxy, Connection.class, name, method, arguments);
            default -> {
                Object made = forward(session(), Session.class, name, method, arguments);
                if (!(made instanceof MessageConsumer consumer)) yield made;
                if (autoStart) connection.start();
                yield new ContextConsumer(this, consumer).proxy;
            }
        };
    }

    private void obey(Method method, Object[] arguments) throws JMSException {
        String name = method.getName();
        switch (name) {
            case "close" -> session.close();
            case "setAutoStart" -> autoStart = (boolean) arguments[0];
            case "acknowledge" -> acknowledge();
            case "start", "stop", "setClientID", "setExceptionListener" ->
                forward(connection.proxy, Connection.class, name, method, arguments);
            case "commit", "rollback" -> {
                if (mode != SESSION_TRANSACTED) throw new IllegalStateException("This context is not transacted.");
                forward(session(), Session.class, name, method, arguments);
            }
            case "recover" -> {
                if (!isAutomatic(mode)) session().recover();
            }
            default -> forward(session(), Session.class, name, method, arguments);
        }
    }

    private void acknowledge() throws JMSException {
        Message last = lastReceived;
        if (last == null) return;
        session.loan.call(unused -> {
            last.acknowledge();
            return null;
        });
    }

    Session session() {
        return session.proxy;
    }

    /** One for all of the context's producers, since those are never closed. */
    MessageProducer sender() throws JMSException {
        if (sender == null) sender = session().createProducer(null);
        return sender;
    }

    void sent() throws JMSException {
        if (isAutomatic(mode)) session().commit();
    }

    void received(Message message) throws JMSException {
        if (isAutomatic(mode)) session().commit();
        else if (mode != SESSION_TRANSACTED) lastReceived = message;
    }

    /** In the other modes the message counts as delivered, and the application decides. */
    void unreadable(Message message) throws JMSException {
        if (isAutomatic(mode)) session().rollback();
        else received(message);
    }
}
