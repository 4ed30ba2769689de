package dev.maynard.spring.observability;

import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.dtm.operations.BranchReport;
import dev.maynard.dtm.operations.HostingReport;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.operations.ResourceReport;
import dev.maynard.dtm.operations.ServiceReport;
import dev.maynard.dtm.operations.TransactionReport;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.springframework.boot.health.contributor.AbstractHealthIndicator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.Status;

/** Down while something needs an operator. It reports what recovery last saw, so a hung database cannot hang it. */
final class ServiceHealth extends AbstractHealthIndicator {
    /**
     * For trouble with a shared store, which strikes every node at once, and which no restart mends. Spring Boot leaves
     * a status that it does not know out of its total, and answers 200 for it.
     */
    static final Status DEGRADED = new Status("DEGRADED");

    private static final String QUEUES = "maynard-queues";

    private final Operations operations;
    private final PoolBeans pools;

    ServiceHealth(Operations operations, PoolBeans pools) {
        super("Maynard's health check failed");
        this.operations = operations;
        this.pools = pools;
    }

    @Override
    protected void doHealthCheck(Health.Builder health) {
        ServiceReport service = operations.service();
        List<ResourceReport> resources = operations.resources();
        List<String> problems = new ArrayList<>();
        List<String> warnings = new ArrayList<>();
        HostingReport hosting = operations.hosting().orElse(null);
        List<String> storeProblems = new ArrayList<>();
        List<String> logProblems = hosting == null ? problems : storeProblems;
        if (service.log().problem() != null) {
            logProblems.add("The log has stopped: " + service.log().problem());
        }
        if (hosting != null) {
            if (hosting.problem() != null) storeProblems.add(hosting.problem());
            if (hosting.waiting() > 0) {
                warnings.add(hosting.waiting() + " log(s) of this application wait for a host. See 'maynard store'.");
            }
        }
        for (ResourceReport resource : resources) {
            if (!resource.registered()) {
                problems.add(about(resource.name()) + " is not registered, so recovery cannot finish its "
                        + resource.inDoubt() + " branch(es) in doubt.");
            } else if (resource.problem() != null) {
                List<String> kind = isQueues(resource) ? logProblems : problems;
                kind.add(about(resource.name()) + " cannot be scanned: " + resource.problem());
            }
        }
        if (service.heuristic() > 0) {
            problems.addAll(heuristics(service.heuristic()));
        }

        // A lone database commits in one phase, so it works well enough on a server that cannot prepare.
        // The queues are no company: they are there whenever their jar is, and may never share a transaction with it.
        long others = resources.stream().filter(resource -> !isQueues(resource)).count();
        List<String> settings = others > 1 ? problems : warnings;
        for (EnlistingDataSource source : pools.dataSources()) {
            source.problems().forEach(problem -> settings.add(about(source.name()) + ": " + problem));
        }

        Status status = !problems.isEmpty() ? Status.DOWN : storeProblems.isEmpty() ? Status.UP : DEGRADED;
        problems.addAll(storeProblems);
        health.status(status)
                .withDetail("node", service.nodeName())
                .withDetail("inDoubt", service.inDoubt())
                .withDetail("heuristic", service.heuristic())
                .withDetail("foreign", service.foreign())
                .withDetail("problems", problems)
                .withDetail("warnings", warnings);
        if (hosting != null) health.withDetail("hosting", countsOf(hosting));
    }

    /** This node's own, or those that it is taking in from a dead node. */
    private static boolean isQueues(ResourceReport resource) {
        return resource.name().equals(QUEUES) || resource.name().startsWith(QUEUES + " of log ");
    }

    private static Map<String, Number> countsOf(HostingReport hosting) {
        return new TreeMap<>(Map.of(
                "nodes", hosting.nodes(),
                "hosted", HostingMeters.hosted(hosting),
                "waiting", hosting.waiting(),
                "takeovers", hosting.takeovers(),
                "fenced", hosting.fenced()));
    }

    /** One line for each resource, however many transactions there are. */
    private List<String> heuristics(int total) {
        Map<String, List<String>> idsByResource = new TreeMap<>();
        for (TransactionReport transaction : operations.transactions()) {
            for (BranchReport branch : transaction.branches()) {
                if (isHeuristic(branch.state())) {
                    idsByResource
                            .computeIfAbsent(branch.resource(), name -> new ArrayList<>())
                            .add(transaction.id());
                }
            }
        }
        List<String> lines = new ArrayList<>();
        idsByResource.forEach((resource, ids) -> lines.add(about(resource) + " has " + ids.size()
                + " heuristic outcome(s), the oldest in transaction " + ids.get(0) + "."));
        return lines.isEmpty() ? List.of(total + " transaction(s) have a heuristic outcome.") : lines;
    }

    private static boolean isHeuristic(BranchReport.State state) {
        return switch (state) {
            case ACTIVE, PREPARED, FINISHED -> false;
            case HEURISTIC_COMMIT, HEURISTIC_ROLLBACK, HEURISTIC_MIXED, HEURISTIC_HAZARD -> true;
        };
    }

    private static String about(String resource) {
        return resource.isEmpty() ? "An unnamed resource" : "Resource '" + resource + "'";
    }
}
