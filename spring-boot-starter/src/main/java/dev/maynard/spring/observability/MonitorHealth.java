package dev.maynard.spring.observability;

import dev.maynard.acms.management.ApplicationReport;
import dev.maynard.acms.management.Management;
import dev.maynard.acms.management.RunningTask;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.boot.health.contributor.AbstractHealthIndicator;
import org.springframework.boot.health.contributor.Health;

/**
 * Describes the applications, and stays up. A stop or closing time is the operator's wish, and a full pool is load: to
 * report either as down would have the node restarted, or its load moved onto the others.
 */
final class MonitorHealth extends AbstractHealthIndicator {
    private final Management management;

    MonitorHealth(Management management) {
        super("The monitor's health check failed");
        this.management = management;
    }

    @Override
    protected void doHealthCheck(Health.Builder health) {
        Map<String, String> states = new LinkedHashMap<>();
        List<String> warnings = new ArrayList<>();
        for (ApplicationReport application : management.applications()) {
            states.put(application.name(), application.open() ? "open" : application.started() ? "closed" : "stopped");
            application.tasks().stream()
                    .filter(task -> !task.enabled())
                    .forEach(task -> warnings.add(application.name() + "/" + task.name() + " is disabled."));
            application.servers().stream()
                    .filter(pool -> pool.waiting() > 0
                            && pool.waiting() >= pool.limits().waitList())
                    .forEach(pool -> warnings.add(
                            "The wait list of the pool '" + pool.name() + "' of " + application.name() + " is full."));
        }
        long stuck = management.running().stream()
                .filter(task -> task.state() == RunningTask.State.STUCK)
                .count();
        if (stuck > 0) {
            warnings.add(stuck + " task(s) were stopped, but their procedures have not returned.");
        }
        health.up().withDetail("applications", states).withDetail("warnings", warnings);
    }
}
