package dev.maynard.spring.observability;

import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.maynard.acms.Application;
import dev.maynard.acms.Monitor;
import dev.maynard.acms.Task;
import dev.maynard.acms.management.Management;
import dev.maynard.acms.procedure.Refusal;
import dev.maynard.spring.fixture.Contexts;
import dev.maynard.spring.fixture.Tasks;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.micrometer.metrics.autoconfigure.MetricsAutoConfiguration;

class MonitorObservabilityTest {
    @Test
    void metersAndHealthFollowTheTasksAndTheOperator(@TempDir Path directory) {
        Application shop = Tasks.shop(Tasks.add(line -> {
            if (line.id() < 0) throw new Refusal("No.");
        }));
        Contexts.on(directory)
                .withConfiguration(AutoConfigurations.of(MetricsAutoConfiguration.class))
                .withBean(SimpleMeterRegistry.class, SimpleMeterRegistry::new)
                .withBean(Application.class, () -> shop)
                .run(context -> {
                    MeterRegistry meters = context.getBean(MeterRegistry.class);
                    Management management = context.getBean(Management.class);
                    Tasks.run(context, 1);
                    Tasks.run(context, 2);
                    assertThatThrownBy(() -> Tasks.run(context, -1)).hasMessage("No.");
                    await().atMost(1, MINUTES).until(() -> count(meters, "add", "refused") == 1);
                    assertThat(count(meters, "add", "completed")).isEqualTo(2);
                    assertThat(meters.get("maynard.monitor.time")
                                    .tag("phase", "working")
                                    .functionTimer()
                                    .totalTime(NANOSECONDS))
                            .isEqualTo((double) management
                                    .application("shop")
                                    .tasks()
                                    .get(0)
                                    .working()
                                    .toNanos());
                    assertThat(meters.get("maynard.monitor.open").gauge().value())
                            .isOne();

                    Task<?, ?> sell =
                            Task.taking(Tasks.Line.class).perform(line -> {}).named("sell");
                    context.getBean(Monitor.class).install(Tasks.shop(sell).version("2"));
                    management.swap("shop", "2", "ops");
                    management.disable("shop", "sell", "ops");
                    management.stop("shop", "ops");

                    await().atMost(1, MINUTES).ignoreExceptions().until(() -> count(meters, "sell", "completed") == 0);
                    await().atMost(1, MINUTES)
                            .until(() ->
                                    meters.get("maynard.monitor.open").gauge().value() == 0);
                    assertThat(count(meters, "add", "completed")).isEqualTo(2);
                    Health health = context.getBean("maynardMonitorHealthIndicator", HealthIndicator.class)
                            .health();
                    assertThat(health.getStatus()).isEqualTo(Status.UP);
                    assertThat(health.getDetails())
                            .containsEntry("applications", Map.of("shop", "stopped"))
                            .containsEntry("warnings", List.of("shop/sell is disabled."));
                });
    }

    private static double count(MeterRegistry meters, String task, String outcome) {
        return meters.get("maynard.monitor.tasks")
                .tags("monitor.application", "shop", "task", task, "outcome", outcome)
                .functionCounter()
                .count();
    }
}
