package dev.maynard.acms.web.internal.rest;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * Takes the requests that say {@code Prefer: respond-async}. Its methods may throw a {@link Problem} or a {@link
 * dev.maynard.acms.outcome.TaskException}.
 */
public interface Deferral {
    /** The first segment of its own paths. No application can have this name. */
    String SEGMENT = "_queued";

    /** Answers the request and returns true, or returns false to have the task run now. */
    boolean accept(Call call, String application, String task, byte[] body, @Nullable String key) throws IOException;

    /** Answers a request for a path below {@link #SEGMENT}. */
    void follow(Call call, List<String> segments) throws IOException;

    /** Adds its own paths and answers to the OpenAPI document. */
    void describe(ObjectNode openApi);
}
