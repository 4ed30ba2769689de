package dev.maynard.adapters.jms.internal.handle;

import jakarta.jms.JMSException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Answers for one JMS interface. It is a proxy, so that a method which a later JMS adds is guarded too. */
abstract class Handle<T> implements InvocationHandler {
    private static final Object[] NO_ARGUMENTS = {};

    final String resourceName;
    private final Class<T> type;
    /** What the application holds. */
    final T proxy;

    Handle(String resourceName, Class<T> type) {
        this.resourceName = resourceName;
        this.type = type;
        proxy = type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, this));
    }

    abstract @Nullable Object answer(Method method, Object[] arguments) throws JMSException;

    @Override
    public final @Nullable Object invoke(Object self, Method method, Object @Nullable [] given) throws JMSException {
        Object[] arguments = given == null ? NO_ARGUMENTS : given;
        if (method.getDeclaringClass() == Object.class) {
            return switch (method.getName()) {
                case "equals" -> self == arguments[0];
                case "hashCode" -> System.identityHashCode(self);
                default -> type.getSimpleName() + " of resource '" + resourceName + "'";
            };
        }
        try {
            return answer(method, arguments);
        } catch (JMSException e) {
            if (Arrays.asList(method.getExceptionTypes()).contains(JMSException.class)) throw e;
            throw Unchecked.from(e);
        }
    }

    static @Nullable Object forward(Object receiver, Method method, Object[] arguments) throws JMSException {
        try {
            return method.invoke(receiver, arguments);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof JMSException checked) throw checked;
            if (e.getCause() instanceof RuntimeException unchecked) throw unchecked;
            if (e.getCause() instanceof Error error) throw error;
            throw new IllegalStateException(e);
        } catch (IllegalAccessException e) {
            throw new LinkageError(method + " is not public.", e);
        }
    }

    /** Calls the method of another interface that has this name, and the parameters of {@code model}. */
    static <R> @Nullable Object forward(R receiver, Class<R> type, String name, Method model, Object[] arguments)
            throws JMSException {
        try {
            return forward(receiver, type.getMethod(name, model.getParameterTypes()), arguments);
        } catch (NoSuchMethodException e) {
            throw new UnsupportedOperationException(model.getName() + " is not supported.", e);
        }
    }

    final JMSException closed() {
        return new jakarta.jms.IllegalStateException(
                "This " + type.getSimpleName() + " of resource '" + resourceName + "' is closed.");
    }
}
