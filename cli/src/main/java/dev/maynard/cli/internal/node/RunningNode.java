package dev.maynard.cli.internal.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.dtm.operations.ResourceReport;
import dev.maynard.dtm.operations.ServiceReport;
import dev.maynard.dtm.operations.TransactionReport;
import java.net.URLEncoder;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A node that answers on its Actuator endpoint. */
public final class RunningNode implements Node {
    private final Endpoint endpoint;

    record Overview(
            int version,
            ServiceReport service,
            List<ResourceReport> resources,
            @Nullable HostingStatus hosting) {}

    record Transactions(int version, List<TransactionReport> transactions) {}

    record Audit(int version, List<AuditRecord> audit) {}

    record Order(AuditRecord.Action action, String reason) {}

    public RunningNode(Endpoint endpoint) {
        this.endpoint = endpoint;
    }

    @Override
    public boolean isRunning() {
        return true;
    }

    @Override
    public List<String> warnings() {
        return List.of();
    }

    @Override
    public List<String> caveats() {
        return List.of();
    }

    @Override
    public NodeStatus status() {
        Overview overview = endpoint.fixedPage("", Overview.class);
        ServiceReport service = overview.service();
        ServiceReport.LogReport log = service.log();
        return new NodeStatus(
                true,
                service.nodeName(),
                service.active(),
                service.inDoubt(),
                service.heuristic(),
                service.foreign(),
                service.oldestInDoubt(),
                new NodeStatus.Log(log.id(), log.epoch(), log.storedBytes(), log.problem()),
                overview.resources().stream()
                        .map(each -> new NodeStatus.Resource(
                                each.name(), each.registered(), each.lastScan(), each.inDoubt(), each.problem()))
                        .toList(),
                overview.hosting());
    }

    @Override
    public List<TransactionReport> transactions() {
        return endpoint.fixedPage("/transactions", Transactions.class).transactions();
    }

    @Override
    public Optional<TransactionReport> transaction(String id) {
        try {
            return Optional.of(endpoint.get(pathOf(id), TransactionReport.class));
        } catch (Failure e) {
            if (e.kind() != Kind.NOT_FOUND) throw e;
            // A wrong address gives 404 too, and must not pass for a transaction that is over.
            endpoint.fixedPage("", Overview.class);
            return Optional.empty();
        }
    }

    @Override
    public List<AuditRecord> auditTrail() {
        return endpoint.fixedPage("/audit", Audit.class).audit();
    }

    @Override
    public AuditRecord act(AuditRecord.Action action, String id, String reason) {
        return endpoint.post(pathOf(id), new Order(action, reason), AuditRecord.class, "maynard audit");
    }

    private static String pathOf(String id) {
        return "/transactions/" + URLEncoder.encode(id, UTF_8);
    }
}
