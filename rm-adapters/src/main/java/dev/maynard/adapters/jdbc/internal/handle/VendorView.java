package dev.maynard.adapters.jdbc.internal.handle;

import dev.maynard.adapters.jdbc.internal.session.Loan;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.SQLException;
import java.sql.Wrapper;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A handle seen through one of the driver's own interfaces, such as {@code PGConnection}. JDBC's methods keep their
 * guards, and the driver's pass the gate. If one of those hands out an object that cannot be guarded, such as a
 * {@code CopyManager}, the connection ends with the loan, so that the object dies with it.
 */
final class VendorView implements InvocationHandler {
    private static final Pattern ENDS_TRANSACTION = Pattern.compile("(?i)commit|rollback$|setAutoCommit");
    private static final Pattern TAKES_SQL = Pattern.compile("(?i)exec|prepare");

    private final Handle handle;
    private final Object driversObject;

    private VendorView(Handle handle, Object driversObject) {
        this.handle = handle;
        this.driversObject = driversObject;
    }

    static boolean canUnwrap(Handle handle, Class<?> wanted) throws SQLException {
        if (wanted.isInstance(handle.proxy)) return true;
        handle.connection().checkOpen();
        return (wanted.isInterface() || !handle.loan.terms().inTransaction())
                && ((Wrapper) handle.target).isWrapperFor(wanted);
    }

    static Object unwrap(Handle handle, Class<?> wanted) throws SQLException {
        if (wanted.isInstance(handle.proxy)) return handle.proxy;
        handle.connection().checkOpen();
        Loan loan = handle.loan;
        Object driversObject = ((Wrapper) handle.target).unwrap(wanted);
        if (wanted.isInterface()) {
            Class<?>[] types = {wanted, handle.type};
            return Proxy.newProxyInstance(wanted.getClassLoader(), types, new VendorView(handle, driversObject));
        }
        if (loan.terms().inTransaction()) {
            throw loan.terms().refusal("unwrapping to the class " + wanted.getName() + " (an interface would do)");
        }
        loan.exposed();
        return driversObject;
    }

    @Override
    public @Nullable Object invoke(Object self, Method method, Object @Nullable [] given) throws Throwable {
        Method standard = standardVersionOf(method);
        if (standard != null) return handle.invoke(self, standard, given);

        Object[] arguments = Objects.requireNonNullElse(given, new Object[0]);
        Loan loan = handle.loan;
        handle.connection().checkOpen();
        loan.terms().checkCaller();
        if (loan.terms().inTransaction()
                && ENDS_TRANSACTION.matcher(method.getName()).lookingAt()) {
            throw loan.terms().refusal(method.getName());
        }
        if (arguments.length > 0
                && arguments[0] instanceof String sql
                && TAKES_SQL.matcher(method.getName()).find()) {
            loan.checkSql(sql);
        }
        // Before the call, while the gate can still be shut on it, so that no rollback overlooks the exposure.
        if (leadsToDriver(method.getReturnType())) loan.exposed();
        return handle.pass(driversObject, method, arguments);
    }

    private @Nullable Method standardVersionOf(Method method) {
        if (method.getDeclaringClass() == Object.class) return method;
        try {
            return handle.type.getMethod(method.getName(), method.getParameterTypes());
        } catch (NoSuchMethodException e) {
            return null;
        }
    }

    /** Arrays, enums and the JDK's own types are plain data, or else get handles. */
    private static boolean leadsToDriver(Class<?> type) {
        return !type.isPrimitive()
                && !type.isArray()
                && !type.isEnum()
                && !type.getName().startsWith("java.");
    }
}
