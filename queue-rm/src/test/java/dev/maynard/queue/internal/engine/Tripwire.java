package dev.maynard.queue.internal.engine;

import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.LogStore;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;

/** Hears of each call that a log has carried out, and may throw in place of its answer. */
interface Tripwire {
    void after(String method) throws IOException;

    /** The same store, with this behind it and each log that it opens. */
    default LogStore around(LogStore store) {
        return around(LogStore.class, store);
    }

    private <T> T around(Class<T> type, T real) {
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (self, method, args) -> {
            Object answer;
            try {
                answer = method.invoke(real, args);
            } catch (InvocationTargetException e) {
                throw e.getTargetException();
            }
            after(method.getName());
            return answer instanceof Log log ? around(Log.class, log) : answer;
        }));
    }
}
