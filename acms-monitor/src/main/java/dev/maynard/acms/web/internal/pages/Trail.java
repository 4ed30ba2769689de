package dev.maynard.acms.web.internal.pages;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.internal.desk.MenuView;
import dev.maynard.acms.outcome.TaskException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The way back from a page: the menu that the user saw last, and those above it. */
final class Trail {
    private static final String LAST_MENU = SignOnPages.SESSION_PREFIX + "v1.menu";

    private final FrontDesk desk;

    Trail(FrontDesk desk) {
        this.desk = desk;
    }

    void addForMenu(Visit visit, MenuView menu, Map<String, Object> model) {
        visit.request.getSession().setAttribute(LAST_MENU, menu.name());
        add(visit, menu.trail(), model);
    }

    void addForTask(Visit visit, Caller caller, Map<String, Object> model) {
        MenuView menu = lastMenu(visit, caller);
        List<MenuView.Link> menus = new ArrayList<>(menu.trail());
        menus.add(new MenuView.Link(menu.name(), menu.title()));
        add(visit, menus, model);
    }

    MenuView lastMenu(Visit visit, Caller caller) {
        try {
            return desk.menu(caller, (String) visit.request.getSession().getAttribute(LAST_MENU));
        } catch (TaskException gone) {
            return desk.menu(caller, null);
        }
    }

    private static void add(Visit visit, List<MenuView.Link> menus, Map<String, Object> model) {
        List<Visit.Link> links = menus.stream()
                .map(menu -> new Visit.Link(menu.title(), visit.href(Paths.menu(menu.name()))))
                .toList();
        model.put("trail", links);
        model.put("back", links.isEmpty() ? false : links.get(links.size() - 1));
    }
}
