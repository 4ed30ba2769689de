package dev.maynard.adapters.jms.internal.handle;

import dev.maynard.adapters.jms.internal.broker.Loan;
import jakarta.jms.CompletionListener;
import jakarta.jms.JMSException;
import java.lang.reflect.Method;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A session's producer, browser or consumer. Its calls go through the session's loan, and end with it. */
class PartHandle<T> extends Handle<T> implements Loan.Part {
    final SessionHandle session;
    private final Object target;
    private final Loan.Part closer;
    private volatile boolean closed;

    PartHandle(SessionHandle session, Class<T> type, Object target, Loan.Part closer) {
        super(session.resourceName, type);
        this.session = session;
        this.target = target;
        this.closer = closer;
    }

    @Override
    final @Nullable Object answer(Method method, Object[] arguments) throws JMSException {
        if (method.getName().equals("close")) {
            close();
            return null;
        }
        if (isClosed()) throw closed();
        return answerWhileOpen(method, arguments);
    }

    @Nullable
    Object answerWhileOpen(Method method, Object[] arguments) throws JMSException {
        Loan.Call call = unused -> forward(target, method, arguments);
        if (!method.getName().equals("send")) return session.loan.call(call);
        if (Arrays.asList(method.getParameterTypes()).contains(CompletionListener.class)) {
            throw Refusal.COMPLETION_LISTENER.by(resourceName);
        }
        return session.loan.move(call);
    }

    final boolean isClosed() {
        return closed || session.isClosed();
    }

    final void close() {
        closed = true;
        session.loan.dispose(this);
        session.forget(this);
    }

    @Override
    public final void dispose() throws JMSException {
        closer.dispose();
    }
}
