package dev.maynard.acms.access;

/** One line of a {@link Menu}. */
public sealed interface MenuEntry permits Menu, MenuEntry.TaskName {
    /** A line that starts a task. */
    record TaskName(String application, String task) implements MenuEntry {}
}
