package dev.maynard.acms.access;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.internal.Names;
import java.util.ArrayList;
import java.util.List;

/** A list of tasks, from any applications, and of further menus. Each method gives a changed copy. */
public final class Menu implements MenuEntry {
    private final String name;
    private final String title;
    private final List<MenuEntry> entries;

    private Menu(String name, String title, List<MenuEntry> entries) {
        this.name = name;
        this.title = title;
        this.entries = entries;
    }

    public static Menu named(String name) {
        return new Menu(Names.checked("a menu", name), Names.inWords(name), List.of());
    }

    public Menu titled(String text) {
        return new Menu(name, requireNonNull(text, "The title is null."), entries);
    }

    public Menu task(String application, String task) {
        return with(
                new MenuEntry.TaskName(Names.checked("an application", application), Names.checked("a task", task)));
    }

    public Menu menu(Menu inner) {
        return with(requireNonNull(inner, "The menu is null."));
    }

    public String name() {
        return name;
    }

    public String title() {
        return title;
    }

    public List<MenuEntry> entries() {
        return entries;
    }

    private Menu with(MenuEntry entry) {
        List<MenuEntry> longer = new ArrayList<>(entries);
        longer.add(entry);
        return new Menu(name, title, List.copyOf(longer));
    }
}
