package dev.maynard.spring.endpoint;

import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.operations.ResourceReport;
import dev.maynard.dtm.operations.ServiceReport;
import dev.maynard.dtm.operations.TransactionReport;
import java.security.Principal;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.SecurityContext;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;
import org.springframework.util.MimeTypeUtils;
import tools.jackson.databind.json.JsonMapper;

/**
 * {@link Operations} over HTTP. It checks the caller's role itself, so it stays closed whatever the application's
 * security rules are, and when there are none.
 */
@WebEndpoint(id = "maynard")
final class OperatorEndpoint {
    private static final int VERSION = 1;
    private static final String TRANSACTIONS = "transactions";

    /** Its own mapper, and bytes in the response, keep the application's Jackson settings out of the format. */
    private final JsonMapper json = new JsonMapper();

    private final Operations operations;
    private final String role;

    OperatorEndpoint(Operations operations, String role) {
        this.operations = operations;
        this.role = role;
    }

    @ReadOperation
    WebEndpointResponse<byte[]> overview(SecurityContext caller) {
        return answer(caller, operator -> new Overview(VERSION, operations.service(), operations.resources()));
    }

    @ReadOperation
    WebEndpointResponse<byte[]> list(SecurityContext caller, @Selector String collection) {
        return answer(caller, operator -> switch (collection) {
            case TRANSACTIONS -> new Transactions(VERSION, operations.transactions());
            case "audit" -> new Audit(VERSION, operations.auditTrail());
            default -> throw noSuchPath();
        });
    }

    @ReadOperation
    WebEndpointResponse<byte[]> show(SecurityContext caller, @Selector String collection, @Selector String id) {
        return answer(caller, operator -> {
            requireTransactions(collection);
            return operations
                    .transaction(id)
                    .orElseThrow(() -> new NoSuchElementException("No unfinished transaction has the id " + id + "."));
        });
    }

    @WriteOperation
    WebEndpointResponse<byte[]> act(
            SecurityContext caller,
            @Selector String collection,
            @Selector String id,
            @Nullable String action,
            @Nullable String reason) {
        return answer(caller, operator -> {
            requireTransactions(collection);
            if (reason == null) {
                throw new IllegalArgumentException("Give a \"reason\", for the audit trail.");
            }
            return switch (String.valueOf(action)) {
                case "FORCE_COMMIT" -> operations.forceCommit(id, operator, reason);
                case "FORCE_ROLLBACK" -> operations.forceRollback(id, operator, reason);
                case "FORGET" -> operations.forget(id, operator, reason);
                default ->
                    throw new IllegalArgumentException(
                            "The \"action\" must be FORCE_COMMIT, FORCE_ROLLBACK or FORGET.");
            };
        });
    }

    private WebEndpointResponse<byte[]> answer(SecurityContext caller, Function<String, Object> request) {
        Principal principal = caller.getPrincipal();
        if (principal == null) {
            return refuse(
                    401,
                    "This endpoint needs an authenticated caller with the role " + role + ". Add"
                            + " spring-boot-starter-security, set spring.security.user.name,"
                            + " spring.security.user.password and spring.security.user.roles=" + role
                            + ", and send those credentials with HTTP Basic.");
        }
        if (!caller.isUserInRole(role)) {
            return refuse(
                    403,
                    "This endpoint needs the role " + role + ". Grant it to this user, for example with"
                            + " spring.security.user.roles, or name another role in maynard.operator-role.");
        }
        try {
            return respond(200, request.apply(principal.getName()));
        } catch (IllegalArgumentException e) {
            return refuse(400, e.getMessage());
        } catch (NoSuchElementException e) {
            return refuse(404, e.getMessage());
        } catch (IllegalStateException e) {
            return refuse(409, e.getMessage());
        }
    }

    private static void requireTransactions(String collection) {
        if (!collection.equals(TRANSACTIONS)) {
            throw noSuchPath();
        }
    }

    private static NoSuchElementException noSuchPath() {
        return new NoSuchElementException("This endpoint has /transactions, /transactions/{id} and /audit.");
    }

    private WebEndpointResponse<byte[]> refuse(int status, @Nullable String message) {
        return respond(status, new Refusal(String.valueOf(message)));
    }

    private WebEndpointResponse<byte[]> respond(int status, Object body) {
        return new WebEndpointResponse<>(json.writeValueAsBytes(body), status, MimeTypeUtils.APPLICATION_JSON);
    }

    record Overview(int version, ServiceReport service, List<ResourceReport> resources) {}

    record Transactions(int version, List<TransactionReport> transactions) {}

    record Audit(int version, List<AuditRecord> audit) {}

    record Refusal(String message) {}
}
