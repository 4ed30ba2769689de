package dev.maynard.spring.endpoint;

import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.dtm.operations.HostingReport;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.operations.ResourceReport;
import dev.maynard.dtm.operations.ServiceReport;
import dev.maynard.dtm.operations.TransactionReport;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.SecurityContext;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;

/** {@link Operations} over HTTP. */
@WebEndpoint(id = "maynard")
final class OperatorEndpoint {
    private static final int VERSION = 1;
    private static final String TRANSACTIONS = "transactions";

    private final Operations operations;
    private final OperatorGuard guard;

    OperatorEndpoint(Operations operations, String role) {
        this.operations = operations;
        guard = new OperatorGuard(role);
    }

    @ReadOperation
    WebEndpointResponse<byte[]> overview(SecurityContext caller) {
        return guard.answer(
                caller,
                operator -> new Overview(
                        VERSION,
                        operations.service(),
                        operations.resources(),
                        operations.hosting().orElse(null)));
    }

    @ReadOperation
    WebEndpointResponse<byte[]> list(SecurityContext caller, @Selector String collection) {
        return guard.answer(caller, operator -> switch (collection) {
            case TRANSACTIONS -> new Transactions(VERSION, operations.transactions());
            case "audit" -> new Audit(VERSION, operations.auditTrail());
            default -> throw noSuchPath();
        });
    }

    @ReadOperation
    WebEndpointResponse<byte[]> show(SecurityContext caller, @Selector String collection, @Selector String id) {
        return guard.answer(caller, operator -> {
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
        return guard.answer(caller, operator -> {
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

    private static void requireTransactions(String collection) {
        if (!collection.equals(TRANSACTIONS)) {
            throw noSuchPath();
        }
    }

    private static NoSuchElementException noSuchPath() {
        return new NoSuchElementException("This endpoint has /transactions, /transactions/{id} and /audit.");
    }

    record Overview(
            int version,
            ServiceReport service,
            List<ResourceReport> resources,
            @Nullable HostingReport hosting) {}

    record Transactions(int version, List<TransactionReport> transactions) {}

    record Audit(int version, List<AuditRecord> audit) {}
}
