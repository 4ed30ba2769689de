package dev.maynard.acms.internal.desk;

import dev.maynard.acms.internal.catalog.InstalledTask;
import dev.maynard.acms.internal.shape.Shape;
import dev.maynard.acms.internal.shape.ValueType;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import org.jspecify.annotations.Nullable;

/** Which tasks can wait in a queue, where nobody is present and operators can read the input. */
final class Queueing {
    private Queueing() {}

    static boolean isPossible(InstalledTask task) {
        return obstacle(task) == null;
    }

    static void requirePossible(InstalledTask task) {
        String obstacle = obstacle(task);
        if (obstacle == null) return;
        throw new TaskException(
                Reason.INVALID, "The task '" + task.name() + "' " + obstacle + ", so it cannot be queued.");
    }

    private static @Nullable String obstacle(InstalledTask task) {
        if (!task.places().isEmpty()) return "is a conversation";
        if (task.access().needsPassword()) return "needs the user's password again";
        return hasSecret(task.input()) ? "has a secret in its input" : null;
    }

    private static boolean hasSecret(ValueType type) {
        if (type instanceof ValueType.ListOf list) return hasSecret(list.element());
        if (type instanceof ValueType.MapOf map) return hasSecret(map.value());
        return type instanceof Shape shape
                && shape.fields().stream().anyMatch(field -> field.secret() || hasSecret(field.type()));
    }
}
