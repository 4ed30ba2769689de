package dev.maynard.acms.internal.plan;

import dev.maynard.acms.access.Access;
import dev.maynard.acms.access.Hours;
import dev.maynard.acms.procedure.ServerLimits;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * One version of an application, as it was defined.
 *
 * @param refusals exceptions that count as business refusals
 */
public record ApplicationPlan(
        String name,
        String version,
        String title,
        List<Listed> tasks,
        Map<String, ServerLimits> limits,
        List<Class<? extends Exception>> refusals,
        Hours hours,
        Duration timeLimit,
        Duration conversationTimeout) {

    /** A task, and who may submit it. */
    public record Listed(TaskPlan task, Access access) {}
}
