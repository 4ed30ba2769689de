package dev.maynard.spring.observability;

import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueReport;
import java.util.List;
import java.util.Optional;
import org.springframework.boot.health.contributor.AbstractHealthIndicator;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.Status;

/** Down while the queues cannot work. An alert leaves it up, since a restart would only make a backlog longer. */
final class QueueHealth extends AbstractHealthIndicator {
    private static final int MAX_ALERTS = 100;

    private final QueueOperations operations;
    private final Status stopped;

    QueueHealth(QueueOperations operations, boolean onSharedStore) {
        super("The health check of Maynard's queues failed");
        this.operations = operations;
        this.stopped = onSharedStore ? ServiceHealth.DEGRADED : Status.DOWN;
    }

    @Override
    protected void doHealthCheck(Health.Builder health) {
        Optional<String> problem = operations.problem();
        List<QueueReport> queues = operations.list();
        List<String> alerts = queues.stream()
                .flatMap(queue -> queue.alerts().stream())
                .limit(MAX_ALERTS)
                .toList();
        health.status(problem.isEmpty() ? Status.UP : stopped)
                .withDetail("queues", queues.size())
                .withDetail(
                        "items", queues.stream().mapToLong(QueueReport::depth).sum())
                .withDetail("problems", problem.stream().toList())
                .withDetail("alerts", alerts);
    }
}
