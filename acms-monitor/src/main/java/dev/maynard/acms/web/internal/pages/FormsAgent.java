package dev.maynard.acms.web.internal.pages;

import dev.maynard.acms.Monitor;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.internal.desk.Settings;
import dev.maynard.acms.internal.desk.TaskView;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.web.internal.signon.Doorkeeper;
import jakarta.servlet.GenericServlet;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.springframework.security.web.SecurityFilterChain;

/**
 * Routes a browser's requests to the pages. It is a servlet of its own, so the application's controllers, view
 * resolvers and exception handlers neither disturb it nor notice it.
 */
@SuppressWarnings("serial") // A servlet is serializable in name only.
public final class FormsAgent extends GenericServlet {
    private static final System.Logger LOG = System.getLogger(FormsAgent.class.getName());

    private final FrontDesk desk;
    private final Doorkeeper doorkeeper;
    private final String product;
    private final Templates templates;
    private final Assets assets;
    private final FormsSecurity security;
    private final SignOnPages signOn;
    private final Trail trail;
    private final MenuPages menus;

    /**
     * @param path what the servlet is mapped under, such as {@code /forms}
     * @param product the name at the top of each page
     * @param application finds the application's own templates
     */
    public FormsAgent(Monitor monitor, Doorkeeper doorkeeper, String path, String product, ClassLoader application) {
        this.desk = monitor.unwrap(FrontDesk.class);
        this.doorkeeper = doorkeeper;
        this.product = product;
        this.templates = new Templates(application);
        this.assets = new Assets(templates);
        this.security = new FormsSecurity(path, this::visit);
        this.signOn = new SignOnPages(desk, doorkeeper, security.contexts());
        this.trail = new Trail(desk);
        this.menus = new MenuPages(desk, trail, monitor.unwrap(Settings.class).clock());
    }

    /** The filters that each request must have passed. They match this servlet's routes and no others. */
    public SecurityFilterChain filters() {
        return security.chain();
    }

    @Override
    public void service(ServletRequest request, ServletResponse response) throws IOException {
        Visit visit = visit((HttpServletRequest) request, (HttpServletResponse) response);
        try {
            FormsSecurity.requirePassed(visit.request);
            route(visit);
        } catch (Setback setback) {
            visit.showError(setback);
        } catch (TaskException refusal) {
            visit.showError(Setback.of(refusal));
        } catch (RuntimeException e) {
            LOG.log(System.Logger.Level.ERROR, "A page of the forms agent failed.", e);
            visit.showError(new Setback(
                    500,
                    "The page failed",
                    "This page could not be made. The log says why. A task may still have run."));
        }
    }

    private Visit visit(HttpServletRequest request, HttpServletResponse response) {
        return new Visit(request, response, templates, product);
    }

    private void route(Visit visit) throws IOException {
        String path = visit.path();
        if (path.startsWith("/assets/")) {
            allow(visit, "GET, HEAD");
            assets.send(path.substring("/assets/".length()), visit.request, visit.response);
        } else if (path.equals(Paths.SIGN_ON)) {
            allow(visit, "GET, HEAD, POST");
            if (visit.isPost()) signOn.signOn(visit);
            else signOn.show(visit);
        } else {
            Caller caller = signOn.admit(visit);
            if (caller != null) routeFor(caller, visit);
        }
    }

    private void routeFor(Caller caller, Visit visit) throws IOException {
        List<String> path = List.of(visit.path().replaceAll("^/|/$", "").split("/", -1));
        allow(visit, "GET, HEAD, POST");
        if (visit.path().equals(Paths.SIGN_OFF)) {
            allow(visit, "POST");
            signOn.signOff(visit, caller);
        } else if (path.equals(List.of(""))) {
            menus.show(visit, caller, null);
        } else if (path.size() == 2 && path.get(0).equals("menus")) {
            menus.show(visit, caller, path.get(1));
        } else if (path.size() >= 3 && path.get(0).equals("tasks")) {
            routeTask(caller, visit, path.get(1), path.get(2), path.subList(3, path.size()));
        } else {
            throw Setback.noSuchPage();
        }
    }

    private void routeTask(Caller caller, Visit visit, String application, String name, List<String> rest)
            throws IOException {
        TaskPages pages = new TaskPages(desk, doorkeeper, trail, visit, caller);
        boolean conversation = rest.size() >= 2 && rest.get(0).equals("conversations");
        TaskView task =
                conversation ? pages.taskOf(application, name, rest.get(1)) : desk.task(caller, application, name);
        if (rest.isEmpty()) {
            if (visit.isPost()) pages.submit(task);
            else pages.showForm(task);
        } else if (rest.size() == 2 && rest.get(0).equals("results")) {
            allow(visit, "GET, HEAD");
            pages.showResult(task, rest.get(1));
        } else if (conversation && rest.size() == 2) {
            if (visit.isPost()) pages.answer(task, rest.get(1));
            else pages.showConversation(task, rest.get(1));
        } else if (conversation && rest.size() == 3 && rest.get(2).equals("cancel")) {
            allow(visit, "POST");
            pages.cancel(task, rest.get(1));
        } else {
            throw Setback.noSuchPage();
        }
    }

    private static void allow(Visit visit, String methods) {
        if (List.of(methods.split(", ", -1)).contains(visit.request.getMethod())) return;
        visit.response.setHeader("Allow", methods);
        throw new Setback(405, "Not allowed", "This address takes only " + methods + ".");
    }
}
