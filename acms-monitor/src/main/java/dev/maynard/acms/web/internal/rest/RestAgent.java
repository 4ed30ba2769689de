package dev.maynard.acms.web.internal.rest;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.controller.Reply;
import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.internal.shape.Input;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.web.internal.signon.Doorkeeper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.web.firewall.RequestRejectedException;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.filter.ServerHttpObservationFilter;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerMapping;
import tools.jackson.databind.node.ObjectNode;

/**
 * Turns HTTP requests into calls on the front desk. It is its own handler mapping, so the application's message
 * converters, Jackson settings and exception handlers have no say in the format, and cost nothing.
 */
public final class RestAgent implements HandlerMapping, Ordered {
    static final String OPEN_API = "openapi.json";
    static final String REPLAYED = "Idempotent-Replayed";

    private static final System.Logger LOG = System.getLogger(RestAgent.class.getName());
    private static final Pattern STEP = Pattern.compile("[1-9]\\d{0,8}");
    private static final List<String> READ = List.of("GET");
    private static final List<String> ON_TASK = List.of("GET", "POST");
    private static final List<String> ON_CONVERSATION = List.of("GET", "DELETE");
    private static final List<String> ON_STEP = List.of("GET", "POST", "DELETE");

    private final FrontDesk desk;
    private final Doorkeeper doorkeeper;
    private final Routes routes;
    private final boolean basic;
    private final @Nullable Deferral deferral;
    private final HttpRequestHandler handler = this::handle;

    /** With {@code basic}, {@link BasicSignOn} guards the routes; without, a chain of the application does. */
    public RestAgent(FrontDesk desk, Doorkeeper doorkeeper, Routes routes, boolean basic, @Nullable Deferral deferral) {
        this.desk = desk;
        this.doorkeeper = doorkeeper;
        this.routes = routes;
        this.basic = basic;
        this.deferral = deferral;
    }

    /** First, so that nothing else answers a request that passed the agent's filter chain. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public boolean usesPathPatterns() {
        return true;
    }

    @Override
    public @Nullable HandlerExecutionChain getHandler(HttpServletRequest request) {
        return routes.matches(request) ? new HandlerExecutionChain(handler) : null;
    }

    private void handle(HttpServletRequest request, HttpServletResponse response) throws IOException {
        try {
            Caller caller = doorkeeper.caller(request);
            if (caller == null) {
                throw Problem.of(401, "Tasks need a user, and the application's filter chain signed nobody on.");
            }
            RequestHeaders.requireJsonAccepted(request);
            route(new Call(request, response, caller, request.getContextPath() + routes.base()));
        } catch (Problem problem) {
            problem.send(response);
        } catch (TaskException refusal) {
            Problem.of(refusal).send(response);
        } catch (RequestRejectedException e) {
            // The firewall looks at a header only when somebody reads it.
            Problem.raisedByOthers(400).send(response);
        } catch (RuntimeException e) {
            LOG.log(System.Logger.Level.ERROR, "A request to the REST agent failed.", e);
            Problem.raisedByOthers(500).send(response);
        }
    }

    private void route(Call call) throws IOException {
        List<String> path = routes.segments(call.request());
        if (path.isEmpty()) {
            observeAs(call, "");
            call.methodAmong(READ);
            call.reply(200, Documents.list(desk.tasks(call.caller()), call.base()));
        } else if (deferral != null && path.get(0).equals(Deferral.SEGMENT)) {
            observeAs(call, "/" + Deferral.SEGMENT + "/**");
            deferral.follow(call, path.subList(1, path.size()));
        } else if (path.size() == 1 && path.get(0).equals(OPEN_API)) {
            observeAs(call, "/" + OPEN_API);
            call.methodAmong(READ);
            ObjectNode document = OpenApi.describe(desk.tasks(call.caller()), call.base(), basic);
            if (deferral != null) deferral.describe(document);
            call.reply(200, document);
        } else if (path.size() == 2) {
            observeAs(call, "/{application}/{task}");
            onTask(call, path.get(0), path.get(1));
        } else if (path.size() == 3
                || (path.size() == 4 && STEP.matcher(path.get(3)).matches())) {
            observeAs(call, "/{application}/{task}/{conversation}/{step}");
            onConversation(call, path);
        } else {
            throw Problem.of(404, "There is nothing at this path. GET " + call.base() + " lists the tasks.");
        }
    }

    private void onTask(Call call, String application, String task) throws IOException {
        if (call.methodAmong(ON_TASK).equals("GET")) {
            call.reply(200, Documents.task(desk.task(call.caller(), application, task), call.base()));
            return;
        }
        String key = RequestHeaders.key(call.request());
        byte[] body = RequestBody.read(call.request());
        Call confirmed = withPasswordChecked(call);
        if (deferral != null
                && RequestHeaders.prefersAsync(call.request())
                && deferral.accept(confirmed, application, task, body, key)) {
            return;
        }
        send(call, desk.submit(confirmed.caller(), application, task, Input.json(body), key), 201);
    }

    private void onConversation(Call call, List<String> path) throws IOException {
        String application = path.get(0);
        String task = path.get(1);
        String id = path.get(2);
        switch (call.methodAmong(path.size() == 3 ? ON_CONVERSATION : ON_STEP)) {
            case "GET" -> send(call, desk.show(call.caller(), application, task, id), 200);
            case "POST" -> {
                Input answer = Input.json(RequestBody.read(call.request()));
                int step = Integer.parseInt(path.get(3));
                send(call, desk.answer(call.caller(), application, task, id, step, answer), 201);
            }
            default -> {
                desk.cancel(call.caller(), application, task, id);
                call.response().setStatus(204);
            }
        }
    }

    private Call withPasswordChecked(Call call) {
        String password = RequestHeaders.password(call.request());
        if (password == null) return call;
        try {
            Caller confirmed = doorkeeper.confirm(call.caller(), password, call.request());
            return new Call(call.request(), call.response(), confirmed, call.base());
        } catch (AuthenticationException e) {
            throw Problem.ofPassword(
                    e, Problem.of(new TaskException(Reason.PASSWORD_NEEDED, "The password is wrong.")));
        }
    }

    private static void send(Call call, Reply reply, int statusOfForm) throws IOException {
        if (reply.replayed() && statusOfForm == 201) call.response().setHeader(REPLAYED, "true");
        if (reply instanceof Reply.Asking asking) {
            call.response().setHeader("Location", Documents.locationOf(asking, call.base()));
            call.reply(statusOfForm, Documents.form(asking, call.base()));
        } else {
            call.reply(200, ((Reply.Finished) reply).json());
        }
    }

    /** Gives HTTP metrics a route's pattern, so that what callers type makes no new series. */
    private void observeAs(Call call, String pattern) {
        ServerHttpObservationFilter.findObservationContext(call.request())
                .ifPresent(observation -> observation.setPathPattern(routes.base() + pattern));
    }
}
