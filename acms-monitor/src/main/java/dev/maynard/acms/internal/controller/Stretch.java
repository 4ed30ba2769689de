package dev.maynard.acms.internal.controller;

import dev.maynard.acms.internal.plan.Place;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a task's steps came to rest.
 *
 * @param place the exchange step, or null at the task's end
 * @param workspaces those that wait at the place, or the task's output alone
 */
record Stretch(@Nullable Place place, List<Record> workspaces) {
    Record last() {
        return workspaces.get(workspaces.size() - 1);
    }
}
