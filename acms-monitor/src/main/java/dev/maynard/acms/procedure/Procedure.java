package dev.maynard.acms.procedure;

/**
 * The code of a processing step: it takes one workspace and gives the next. The monitor may roll its transaction back
 * and call it again, so it should change nothing that is outside the transaction.
 */
@FunctionalInterface
public interface Procedure<W, V> {
    V call(W workspace) throws Exception;

    /** A procedure that also wants to know who runs the task. */
    @FunctionalInterface
    interface WithContext<W, V> {
        V call(W workspace, TaskContext context) throws Exception;
    }

    /** A procedure of a {@link ProcedureServer}, which has the server's instance to itself. */
    @FunctionalInterface
    interface OnServer<S, W, V> {
        V call(S server, W workspace) throws Exception;
    }

    /** Both at once. */
    @FunctionalInterface
    interface OnServerWithContext<S, W, V> {
        V call(S server, W workspace, TaskContext context) throws Exception;
    }

    /** A procedure with no result. */
    @FunctionalInterface
    interface Action<W> {
        void call(W workspace) throws Exception;
    }
}
