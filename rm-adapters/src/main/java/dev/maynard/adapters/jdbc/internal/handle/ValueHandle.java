package dev.maynard.adapters.jdbc.internal.handle;

import java.lang.reflect.Method;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.ResultSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Metadata, an array, a reference or a large object as the application sees it. Each keeps hold of a connection. */
final class ValueHandle extends Handle {
    private final ConnectionHandle connection;

    ValueHandle(ConnectionHandle connection, Object value, Class<?>... types) {
        super(connection.loan, value, types);
        this.connection = connection;
    }

    /** Gives a value a handle if it needs one. */
    static Object guard(ConnectionHandle connection, Object value) {
        boolean lob = value instanceof Blob || value instanceof Clob;
        boolean needed = lob
                ? connection.loan.session().vendor().lobsUseConnection()
                : value instanceof Array || value instanceof Ref;
        if (!needed) return value;
        Class<?>[] types = Stream.of(Array.class, Ref.class, Blob.class, NClob.class, Clob.class)
                .filter(type -> type.isInstance(value))
                .toArray(Class<?>[]::new);
        return new ValueHandle(connection, value, types).proxy;
    }

    @Override
    ConnectionHandle connection() {
        return connection;
    }

    @Override
    @Nullable
    Object answer(Method method, Object[] arguments) throws Throwable {
        if (loan.isShut()) {
            if (method.getName().equals("free")) return null;
            // Row mappers hand arrays on, to be read later. That can neither write nor lead to the connection.
            if (type == Array.class && method.getReturnType() != ResultSet.class)
                return call(target, method, arguments);
        }
        return pass(method, arguments);
    }

    @Override
    Object handleFor(Object result, Class<?> promised) {
        return super.handleFor(GatedStreams.guard(loan, result), promised);
    }
}
