package dev.maynard.acms.web.internal.pages;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.internal.desk.MenuView;
import dev.maynard.acms.internal.desk.OpenConversation;
import dev.maynard.acms.internal.desk.TaskView;
import dev.maynard.acms.outcome.TaskException;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Menus, with the user's unfinished conversations beneath each. */
final class MenuPages {
    private static final int MINUTES_SHOWN = 120;

    /**
     * One line, as templates see it.
     *
     * @param starts whether choosing it begins a conversation, and so is a POST
     */
    record Line(int number, String title, String detail, String tag, String link, boolean starts) {}

    private final FrontDesk desk;
    private final Trail trail;
    private final Clock clock;

    MenuPages(FrontDesk desk, Trail trail, Clock clock) {
        this.desk = desk;
        this.trail = trail;
        this.clock = clock;
    }

    void show(Visit visit, Caller caller, @Nullable String name) throws IOException {
        MenuView menu = desk.menu(caller, name);
        Map<String, Object> model = visit.model(menu.title());
        List<Line> lines = linesOf(visit, menu);
        List<Line> unfinished = List.of();
        try {
            unfinished = unfinished(visit, caller, lines.size());
        } catch (TaskException e) {
            model.put("notice", "Unfinished tasks cannot be listed now. " + e.getMessage());
        }
        String choice = visit.isPost() ? visit.parameter("form-choice").strip() : "";
        model.put("problem", "");
        if (!choice.isEmpty()) {
            if (follow(visit, choice, lines) || follow(visit, choice, unfinished)) return;
            Setback unknown = new Setback(400, menu.title(), "This menu has no number " + Names.quoted(choice) + ".");
            visit.fail(unknown, model);
            model.put("problem", unknown.getMessage());
        }
        trail.addForMenu(visit, menu, model);
        model.put("href", visit.href(Paths.menu(menu.name())));
        model.put("key", Submission.newKey());
        model.put("choice", choice);
        model.put("lines", lines);
        model.put("unfinished", unfinished);
        visit.show("menu", model);
    }

    private static boolean follow(Visit visit, String choice, List<Line> lines) {
        for (Line line : lines) {
            if (choice.matches("0*" + line.number() + "\\.?")) {
                // After a 307 the browser sends the menu's form, with its key, on to the task.
                visit.response.setStatus(line.starts() ? 307 : 303);
                visit.response.setHeader("Location", line.link());
                return true;
            }
        }
        return false;
    }

    private static List<Line> linesOf(Visit visit, MenuView menu) {
        List<Line> lines = new ArrayList<>();
        for (MenuView.Line line : menu.lines()) {
            int number = lines.size() + 1;
            if (line instanceof MenuView.Link inner) {
                lines.add(new Line(number, inner.title(), "", "Menu", visit.href(Paths.menu(inner.name())), false));
            } else {
                TaskView task = ((MenuView.Start) line).task();
                String tag = tagOf(task);
                // A mistyped number must do no harm, so only a task that asks before it acts starts at once.
                boolean starts = tag.isEmpty() && task.input().fields().isEmpty() && task.asksFirst();
                lines.add(
                        new Line(number, task.title(), task.description(), tag, visit.href(Paths.task(task)), starts));
            }
        }
        return lines;
    }

    private static String tagOf(TaskView task) {
        if (!task.runnable()) return "View only";
        if (task.closed() != null) return "Closed";
        return task.needsPassword() ? "Password" : "";
    }

    private List<Line> unfinished(Visit visit, Caller caller, int linesBefore) {
        List<Line> lines = new ArrayList<>();
        for (OpenConversation open : desk.conversations(caller)) {
            Duration left = Duration.between(clock.instant(), open.expires());
            String kept =
                    left.toMinutes() < MINUTES_SHOWN ? Math.max(1, left.toMinutes()) + " min" : left.toHours() + " h";
            lines.add(new Line(
                    linesBefore + lines.size() + 1,
                    open.taskTitle(),
                    "At step " + open.step() + ". Kept for another " + kept + ".",
                    "Resume",
                    visit.href(Paths.conversation(open.application(), open.task(), open.id())),
                    false));
        }
        return lines;
    }
}
