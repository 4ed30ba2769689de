package dev.maynard.acms.internal.server;

import dev.maynard.acms.internal.plan.Step;
import dev.maynard.acms.procedure.TaskContext;
import org.jspecify.annotations.Nullable;

/** One instance of a procedure server. An instance in another process would stand behind this same interface. */
public interface Server {
    /** Runs a step's procedure in the thread's transaction. After an {@link Error}, the instance is not used again. */
    @Nullable
    Record call(Step.Processing step, Record workspace, TaskContext context) throws Exception;

    void terminate() throws Exception;
}
