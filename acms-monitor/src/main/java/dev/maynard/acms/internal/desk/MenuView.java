package dev.maynard.acms.internal.desk;

import java.util.List;

/**
 * A menu as one caller sees it: without the tasks that the caller may not run, or the menus that this leaves empty.
 *
 * @param trail the menus above it, starting with the caller's first
 */
public record MenuView(String name, String title, List<Link> trail, List<Line> lines) {
    /** Leads to a menu. */
    public record Link(String name, String title) implements Line {}

    /** Starts a task. */
    public record Start(TaskView task) implements Line {}

    /** One line of a menu. */
    public sealed interface Line {}
}
