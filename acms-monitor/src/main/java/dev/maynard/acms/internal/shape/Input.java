package dev.maynard.acms.internal.shape;

import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import tools.jackson.databind.JsonNode;

/** What an agent was given, to be read once the caller has been let in and the workspace is known. */
@FunctionalInterface
public interface Input {
    /** Gives the workspace, or throws {@link TaskException} as INVALID. */
    Record readAs(Shape shape);

    static Input json(byte[] body) {
        return shape -> shape.read(Json.parse(body));
    }

    static Input tree(JsonNode json) {
        return shape -> shape.read(json);
    }

    /** It goes through JSON, so that Java callers meet the same rules as all others. */
    static Input of(Record workspace) {
        return shape -> {
            if (shape.type().isInstance(workspace)) return shape.read(shape.write(workspace));
            throw new TaskException(
                    Reason.INVALID,
                    "The input must be a " + shape.type().getName() + ", and is a "
                            + workspace.getClass().getName() + ".");
        };
    }
}
