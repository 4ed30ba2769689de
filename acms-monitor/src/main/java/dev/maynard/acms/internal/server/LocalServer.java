package dev.maynard.acms.internal.server;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.internal.plan.Step;
import dev.maynard.acms.procedure.ProcedureServer;
import dev.maynard.acms.procedure.TaskContext;

/** An instance in this process, whose procedures run on the task's thread. */
public final class LocalServer<S> implements Server {
    private final ProcedureServer<S> kind;
    private final S state;

    private LocalServer(ProcedureServer<S> kind, S state) {
        this.kind = kind;
        this.state = state;
    }

    public static <S> Server start(ProcedureServer<S> kind) throws Exception {
        return new LocalServer<>(kind, requireNonNull(kind.initialization().call(), "The initialization gave null."));
    }

    @Override
    public Record call(Step.Processing step, Record workspace, TaskContext context) throws Exception {
        return step.procedure().call(requireNonNull(state), workspace, context);
    }

    @Override
    public void terminate() throws Exception {
        kind.termination().call(state);
    }
}
