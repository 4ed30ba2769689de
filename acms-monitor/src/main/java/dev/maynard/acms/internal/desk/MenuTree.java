package dev.maynard.acms.internal.desk;

import dev.maynard.acms.access.Menu;
import dev.maynard.acms.access.MenuEntry;
import dev.maynard.acms.access.UserProfile;
import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.catalog.Catalog;
import dev.maynard.acms.internal.catalog.InstalledApplication;
import dev.maynard.acms.internal.catalog.InstalledTask;
import dev.maynard.acms.internal.catalog.Version;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The menus, declared or made from the applications. */
public final class MenuTree {
    private static final String TOP = "main";

    private final Catalog catalog;
    private final @Nullable Menu declared;

    public MenuTree(Catalog catalog, @Nullable Menu declared) {
        this.catalog = catalog;
        this.declared = declared;
    }

    /** By default, one menu for each application, beneath a main menu if there are several. */
    Menu top() {
        if (declared != null) return declared;
        List<Menu> menus = catalog.applications().stream().map(MenuTree::menuOf).toList();
        if (menus.size() == 1) return menus.get(0);
        Menu top =
                Menu.named(catalog.find(TOP) == null ? TOP : "all-applications").titled("Main menu");
        for (Menu menu : menus) top = top.menu(menu);
        return top;
    }

    private static Menu menuOf(InstalledApplication application) {
        Version version = application.current();
        Menu menu = Menu.named(application.name()).titled(version.plan().title());
        for (InstalledTask task : version.tasks()) menu = menu.task(application.name(), task.name());
        return menu;
    }

    /** The menus from one down to another of that name, or none if it is not beneath. */
    static List<Menu> pathTo(Menu from, String name) {
        if (from.name().equals(name)) return List.of(from);
        for (MenuEntry entry : from.entries()) {
            List<Menu> rest = entry instanceof Menu inner ? pathTo(inner, name) : List.of();
            if (!rest.isEmpty())
                return Stream.concat(Stream.of(from), rest.stream()).toList();
        }
        return List.of();
    }

    Optional<Menu> find(String name) {
        return pathTo(top(), name).stream().reduce((outer, inner) -> inner);
    }

    /** The menu, and all that is beneath it. */
    static Stream<MenuEntry> flatten(MenuEntry entry) {
        if (!(entry instanceof Menu menu)) return Stream.of(entry);
        return Stream.concat(Stream.of(entry), menu.entries().stream().flatMap(MenuTree::flatten));
    }

    /** Throws {@link IllegalArgumentException}, naming each mistake in the menus and profiles. */
    public void check(List<UserProfile> profiles) {
        Set<String> mistakes = new LinkedHashSet<>();
        Map<String, Menu> menus = new HashMap<>();
        for (MenuEntry entry : flatten(top()).toList()) {
            if (entry instanceof Menu menu && menus.computeIfAbsent(menu.name(), name -> menu) != menu) {
                mistakes.add("Two different menus are named '" + menu.name() + "'.");
            }
            if (entry instanceof MenuEntry.TaskName name && !catalog.hasInAnyVersion(name.application(), name.task())) {
                mistakes.add("A menu names the task " + name.application() + "/" + name.task()
                        + ", which is not installed.");
            }
        }
        Set<String> profiled = new HashSet<>();
        for (UserProfile profile : profiles) {
            String whose = (profile.isForRole() ? "role " : "user ") + Names.quoted(profile.name());
            if (!profiled.add(profile.isForRole() + profile.name()))
                mistakes.add("The " + whose + " has two profiles.");
            profile.firstMenu()
                    .filter(name -> !menus.containsKey(name))
                    .ifPresent(name ->
                            mistakes.add("The " + whose + " starts at the menu '" + name + "', which does not exist."));
        }
        if (!mistakes.isEmpty()) {
            throw new IllegalArgumentException(
                    "The menus and profiles have mistakes:\n  " + String.join("\n  ", mistakes));
        }
    }
}
