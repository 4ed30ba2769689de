package dev.maynard.spring.endpoint;

import static dev.maynard.spring.endpoint.MonitorPages.VERSION;

import dev.maynard.acms.management.Management;
import dev.maynard.acms.management.RunningTask;
import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.spring.internal.monitor.DefinitionLoader;
import java.security.Principal;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.SecurityContext;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;

/** {@link Management} over HTTP. Every parameter is text, so that none is looked at before the caller's role is. */
@WebEndpoint(id = "monitor")
final class MonitorEndpoint {
    private static final String APPLICATIONS = "applications";
    private static final String RUNNING = "running";
    private static final int DEFAULT_AUDIT_ENTRIES = 100;

    private final Management management;
    private final DefinitionLoader definitions;
    private final Trail reasons;
    private final Trail denials;
    private final OperatorGuard guard;

    /** Takes one kind of entry for the audit trail, which the monitor cannot know of. */
    interface Trail {
        void add(String user, String subject, String detail);
    }

    MonitorEndpoint(Management management, DefinitionLoader definitions, Trail reasons, Trail denials, String role) {
        this.management = management;
        this.definitions = definitions;
        this.reasons = reasons;
        this.denials = denials;
        guard = new OperatorGuard(role);
    }

    @ReadOperation
    WebEndpointResponse<byte[]> overview(SecurityContext caller) {
        return list(caller, APPLICATIONS, null);
    }

    @ReadOperation
    WebEndpointResponse<byte[]> list(SecurityContext caller, @Selector String collection, @Nullable String limit) {
        return guard.answer(caller, operator -> switch (collection) {
            case APPLICATIONS ->
                new MonitorPages.Applications(
                        VERSION,
                        management.applications().stream()
                                .map(MonitorPages.Application::of)
                                .toList());
            case RUNNING -> new MonitorPages.Running(VERSION, management.running());
            case "audit" -> new MonitorPages.Audit(VERSION, management.auditTrail(entries(limit)));
            default -> throw noSuchPath();
        });
    }

    @ReadOperation
    WebEndpointResponse<byte[]> show(SecurityContext caller, @Selector String collection, @Selector String id) {
        return guard.answer(caller, operator -> {
            if (!collection.equals(APPLICATIONS)) {
                throw noSuchPath();
            }
            return application(id);
        });
    }

    @WriteOperation
    WebEndpointResponse<byte[]> load(
            SecurityContext caller, @Selector String collection, @Nullable String action, @Nullable String reason) {
        return change(caller, "", reason, operator -> {
            if (!collection.equals("definitions")) {
                throw noSuchPath();
            }
            requireAction("LOAD", action);
            return new MonitorPages.Jars(VERSION, definitions.load(operator));
        });
    }

    @WriteOperation
    WebEndpointResponse<byte[]> act(
            SecurityContext caller,
            @Selector String collection,
            @Selector String id,
            @Nullable String action,
            @Nullable String reason,
            @Nullable String hours,
            @Nullable String task,
            @Nullable String version,
            @Nullable String server,
            @Nullable String min,
            @Nullable String max,
            @Nullable String waitList,
            @Nullable String maxWait,
            @Nullable String idleTimeout) {
        return change(caller, collection.equals(APPLICATIONS) ? id : "", reason, operator -> {
            if (collection.equals(RUNNING)) {
                requireAction("CANCEL", action);
                return cancel(id, operator);
            }
            if (!collection.equals(APPLICATIONS)) {
                throw noSuchPath();
            }
            new ApplicationOrder(action)
                    .with("hours", hours)
                    .with("task", task)
                    .with("version", version)
                    .with("server", server)
                    .with("min", min)
                    .with("max", max)
                    .with("waitList", waitList)
                    .with("maxWait", maxWait)
                    .with("idleTimeout", idleTimeout)
                    .carryOut(management, id, operator);
            return application(id);
        });
    }

    private WebEndpointResponse<byte[]> change(
            SecurityContext caller, String subject, @Nullable String reason, Function<String, Object> order) {
        WebEndpointResponse<byte[]> response = guard.answer(caller, operator -> {
            if (reason != null && reason.length() > AuditRecord.MAX_REASON_LENGTH) {
                throw new IllegalArgumentException(
                        "A \"reason\" has at most " + AuditRecord.MAX_REASON_LENGTH + " characters.");
            }
            Object answer = order.apply(operator);
            if (reason != null) {
                reasons.add(operator, subject, reason);
            }
            return answer;
        });
        Principal user = caller.getPrincipal();
        if (response.getStatus() == 403 && user != null) {
            denials.add(user.getName(), subject, "Only an operator may manage the monitor.");
        }
        return response;
    }

    private MonitorPages.OneApplication application(String name) {
        return new MonitorPages.OneApplication(VERSION, MonitorPages.Application.of(management.application(name)));
    }

    private MonitorPages.Cancelled cancel(String id, String operator) {
        RunningTask task = management.running().stream()
                .filter(each -> Long.toString(each.id()).equals(id))
                .findFirst()
                .orElseThrow(() -> new NoSuchElementException("No running task has that id. It may have ended."));
        management.cancel(task.id(), operator);
        return new MonitorPages.Cancelled(VERSION, task);
    }

    private static int entries(@Nullable String limit) {
        if (limit == null) {
            return DEFAULT_AUDIT_ENTRIES;
        }
        int count = limit.matches("[0-9]{1,9}") ? Integer.parseInt(limit) : 0;
        if (count < 1 || count > Management.MAX_AUDIT_ENTRIES) {
            throw new IllegalArgumentException("The limit must be from 1 to " + Management.MAX_AUDIT_ENTRIES + ".");
        }
        return count;
    }

    private static void requireAction(String expected, @Nullable String action) {
        if (!expected.equals(action)) {
            throw new IllegalArgumentException("The \"action\" must be " + expected + ".");
        }
    }

    private static NoSuchElementException noSuchPath() {
        return new NoSuchElementException(
                "This endpoint shows /applications, /applications/{name}, /running and /audit,"
                        + " and takes orders at /applications/{name}, /running/{id} and /definitions.");
    }
}
