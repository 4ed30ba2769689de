package dev.maynard.acms.internal.desk;

import dev.maynard.acms.internal.shape.Shape;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A task as one caller sees it.
 *
 * @param forms its exchange steps, also those of the tasks that it calls; empty unless it is a conversation
 * @param asksFirst whether its first step is an exchange, so that starting it runs no procedure
 * @param runnable false for an auditor
 * @param closed why it takes no requests now, or null if it does
 */
public record TaskView(
        String application,
        String applicationTitle,
        String version,
        String name,
        String title,
        String description,
        Shape input,
        Shape output,
        List<Form> forms,
        boolean asksFirst,
        boolean needsPassword,
        boolean runnable,
        @Nullable String closed) {

    /** One exchange step. */
    public record Form(
            String name,
            String title,
            Shape fields,
            @Nullable Shape shown) {}
}
