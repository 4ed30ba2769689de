package dev.maynard.acms.internal.desk;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.access.Menu;
import dev.maynard.acms.access.MenuEntry;
import dev.maynard.acms.access.UserProfile;
import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.catalog.Catalog;
import dev.maynard.acms.internal.catalog.InstalledTask;
import dev.maynard.acms.internal.plan.ApplicationPlan;
import dev.maynard.acms.internal.plan.Step;
import dev.maynard.acms.internal.shape.Shapes;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Tasks and menus as each caller sees them. */
public final class Views {
    private final Catalog catalog;
    private final MenuTree menus;
    private final Gate gate;
    private final Shapes shapes;
    private final Clock clock;

    public Views(Catalog catalog, MenuTree menus, Gate gate, Shapes shapes, Clock clock) {
        this.catalog = catalog;
        this.menus = menus;
        this.gate = gate;
        this.shapes = shapes;
        this.clock = clock;
    }

    List<TaskView> tasks(Caller caller) {
        return catalog.applications().stream()
                .flatMap(application -> application.current().tasks().stream())
                .filter(task -> gate.maySee(caller, task))
                .map(task -> task(caller, task))
                .toList();
    }

    TaskView task(Caller caller, InstalledTask task) {
        ApplicationPlan application = task.version().plan();
        TaskException closure = task.application().closure(task.name(), clock.instant());
        return new TaskView(
                application.name(),
                application.title(),
                application.version(),
                task.name(),
                task.plan().title(),
                task.plan().description(),
                task.input(),
                task.output(),
                task.places().stream()
                        .map(place -> form(place.exchange()))
                        .distinct()
                        .toList(),
                task.plan().steps().stream().limit(1).anyMatch(Step.Asking.class::isInstance),
                task.access().needsPassword(),
                !caller.isAuditor(),
                closure == null ? null : closure.getMessage());
    }

    private TaskView.Form form(Step.Asking exchange) {
        Step.View shown = exchange.shown();
        return new TaskView.Form(
                exchange.name(),
                exchange.title(),
                shapes.of(exchange.form()),
                shown == null ? null : shapes.of(shown.type()));
    }

    MenuView menu(Caller caller, @Nullable String name) {
        Optional<UserProfile> profile = Optional.ofNullable(gate.profileOf(caller));
        Menu top = menus.top();
        Menu first =
                profile.flatMap(UserProfile::firstMenu).flatMap(menus::find).orElse(top);
        boolean captive =
                !caller.isAuditor() && profile.filter(UserProfile::isCaptive).isPresent();
        List<Menu> path = MenuTree.pathTo(captive ? first : top, name == null ? first.name() : name);
        Menu menu = path.isEmpty() ? null : path.get(path.size() - 1);
        if (menu == null || (menu != first && path.size() > 1 && !hasSomethingFor(caller, menu))) {
            throw new TaskException(Reason.NOT_FOUND, "You have no menu " + Names.quoted(String.valueOf(name)) + ".");
        }
        return new MenuView(
                menu.name(),
                menu.title(),
                path.subList(0, path.size() - 1).stream().map(Views::link).toList(),
                menu.entries().stream()
                        .filter(entry -> hasSomethingFor(caller, entry))
                        .map(entry -> line(caller, entry))
                        .flatMap(Optional::stream)
                        .toList());
    }

    private Optional<MenuView.Line> line(Caller caller, MenuEntry entry) {
        if (entry instanceof Menu menu) return Optional.of(link(menu));
        return visible(caller, entry).map(task -> new MenuView.Start(task(caller, task)));
    }

    private boolean hasSomethingFor(Caller caller, MenuEntry entry) {
        return MenuTree.flatten(entry).anyMatch(inner -> visible(caller, inner).isPresent());
    }

    private Optional<InstalledTask> visible(Caller caller, MenuEntry entry) {
        if (!(entry instanceof MenuEntry.TaskName name)) return Optional.empty();
        return Optional.ofNullable(catalog.find(name.application(), name.task()))
                .filter(task -> gate.maySee(caller, task));
    }

    private static MenuView.Link link(Menu menu) {
        return new MenuView.Link(menu.name(), menu.title());
    }
}
