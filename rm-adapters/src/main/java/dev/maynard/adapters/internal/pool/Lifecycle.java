package dev.maynard.adapters.internal.pool;

/** How a pool makes, tests and ends the things that it lends. The pool holds no lock during these calls. */
public interface Lifecycle<T> {
    T open() throws Exception;

    /** Asks the server, and answers within a few seconds. Never throws. */
    boolean isAlive(T thing);

    /** Never throws. */
    void destroy(T thing);
}
