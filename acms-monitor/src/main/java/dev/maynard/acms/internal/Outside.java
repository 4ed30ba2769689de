package dev.maynard.acms.internal;

import dev.maynard.acms.demarcation.Demarcation;
import java.util.concurrent.Callable;

/** Runs work apart from whatever transaction the thread is in. */
public final class Outside {
    private final Demarcation demarcation;

    public Outside(Demarcation demarcation) {
        this.demarcation = demarcation;
    }

    public <T> T call(Callable<T> work) throws Exception {
        Demarcation.Scope scope = demarcation.suspend();
        T result;
        try {
            result = work.call();
        } catch (Throwable e) {
            scope.rollback();
            throw e;
        }
        scope.commit();
        return result;
    }
}
