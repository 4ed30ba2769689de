package dev.maynard.spring.observability;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.operations.ServiceReport;
import dev.maynard.spring.fixture.CannedOperations;
import dev.maynard.spring.fixture.Contexts;
import dev.maynard.spring.fixture.Intercepted;
import dev.maynard.spring.fixture.Items;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import javax.sql.XADataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.MDC;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.transaction.HeuristicCompletionException;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

class ObservabilityTest {
    private static final String KEY = "maynardTransaction";

    @TempDir
    Path directory;

    @Test
    void metersCountOutcomesPhasesAndPools() {
        runner().withPropertyValues("maynard.datasources.ledger.max-pool-size=7")
                .run(context -> {
                    MeterRegistry meters = context.getBean(MeterRegistry.class);
                    System.gc(); // Micrometer holds what it measures weakly.

                    Items.addToBoth(context, 1, () -> {
                        assertThat(gauge(meters, "maynard.unfinished", "state", "active"))
                                .isEqualTo(1);
                        assertThat(gauge(meters, "maynard.pool.active", "pool", "ledger"))
                                .isEqualTo(1);
                    });
                    context.getBean(TransactionTemplate.class)
                            .executeWithoutResult(
                                    status -> Items.inMain(context).add(2));
                    assertThatThrownBy(() -> Items.addToBoth(context, 3, Items::refuse))
                            .hasMessage("refused");

                    assertThat(count(meters, "maynard.transactions", "outcome", "committed"))
                            .isEqualTo(2);
                    assertThat(count(meters, "maynard.transactions", "outcome", "rolled_back"))
                            .isEqualTo(1);
                    assertThat(count(meters, "maynard.transactions", "outcome", "heuristic_mixed"))
                            .isZero();
                    assertThat(count(meters, "maynard.phases", "phase", "prepare"))
                            .isEqualTo(1);
                    assertThat(count(meters, "maynard.phases", "phase", "decision"))
                            .isEqualTo(1);
                    assertThat(count(meters, "maynard.phases", "phase", "finish"))
                            .isEqualTo(3);
                    assertThat(gauge(meters, "maynard.pool.max", "pool", "ledger"))
                            .isEqualTo(7);
                    assertThat(meters.get("maynard.pool.timeouts").functionCounters())
                            .hasSize(2)
                            .allMatch(counter -> counter.count() == 0);
                    assertThat(meters.get("maynard.log.forced.appends")
                                    .functionCounter()
                                    .count())
                            .isPositive();
                });
    }

    @Test
    void eachOfTheServicesCountsHasItsMeter() {
        MeterRegistry meters = new SimpleMeterRegistry();
        Operations operations = new CannedOperations(null);
        new ServiceMeters(operations).bindTo(meters);
        ServiceReport report = operations.service();

        assertThat(gauge(meters, "maynard.unfinished", "state", "in_doubt")).isEqualTo(report.inDoubt());
        assertThat(gauge(meters, "maynard.unfinished", "state", "heuristic")).isEqualTo(report.heuristic());
        assertThat(gauge(meters, "maynard.unfinished", "state", "foreign")).isEqualTo(report.foreign());
        assertThat(meters.get("maynard.in.doubt.age").timeGauge().value(TimeUnit.SECONDS))
                .isEqualTo(90.5);
        assertThat(gauge(meters, "maynard.log.batch.size")).isEqualTo(2.5);
        assertThat(gauge(meters, "maynard.log.size")).isEqualTo(4096);
        assertThat(meters.get("maynard.recovered.branches")
                        .tag("action", "rollback")
                        .functionCounter()
                        .count())
                .isEqualTo((double) operations.service().recoveredRollbacks());
    }

    @Test
    void takeoversHaveMetersAndHealthDetailsOnASharedStoreAlone() {
        MeterRegistry meters = new SimpleMeterRegistry();
        new HostingMeters(new CannedOperations(null)).bindTo(meters);
        assertThat(meters.getMeters()).isEmpty();
        Operations operations = new CannedOperations(null, true);
        new HostingMeters(operations).bindTo(meters);

        assertThat(gauge(meters, "maynard.store.nodes")).isEqualTo(3);
        assertThat(gauge(meters, "maynard.hosting.logs")).isEqualTo(1);
        assertThat(gauge(meters, "maynard.hosting.waiting")).isEqualTo(4);
        assertThat(meters.get("maynard.hosting.takeovers").functionCounter().count())
                .isEqualTo(5);
        assertThat(meters.get("maynard.hosting.fenced").functionCounter().count())
                .isEqualTo(6);
        assertThat(new ServiceHealth(operations, new PoolBeans(new StaticListableBeanFactory()))
                        .health()
                        .toString())
                .contains("{fenced=6, hosted=1, nodes=3, takeovers=5, waiting=4}", "4 log(s) of this application wait");
    }

    @Test
    void aCommitIsObservedWithinTheCallersObservation() {
        List<Observation.Context> stopped = new ArrayList<>();
        runner().run(context -> {
            ObservationRegistry registry = context.getBean(ObservationRegistry.class);
            registry.observationConfig().observationHandler(new ObservationHandler<>() {
                @Override
                public boolean supportsContext(Observation.Context observed) {
                    return observed.getName().equals("maynard.commit");
                }

                @Override
                public void onStop(Observation.Context observed) {
                    stopped.add(observed);
                }
            });
            List<String> ids = new ArrayList<>();
            Observation request = Observation.createNotStarted("request", registry);

            request.observe(() -> Items.addToBoth(context, 1, () -> ids.add(MDC.get(KEY))));

            assertThat(registry.getCurrentObservation()).isNull();
            assertThat(stopped).singleElement().satisfies(commit -> {
                assertThat(commit.getParentObservation()).isSameAs(request);
                assertThat(commit.getLowCardinalityKeyValue("outcome").getValue())
                        .isEqualTo("committed");
                assertThat(commit.getHighCardinalityKeyValue("maynard.transaction")
                                .getValue())
                        .isEqualTo(ids.get(0));
            });
        });
    }

    @Test
    void theLoggingContextFollowsTheThreadsTransaction() {
        runner().run(context -> {
            TransactionTemplate inner = new TransactionTemplate(context.getBean(PlatformTransactionManager.class));
            inner.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);

            Items.addToBoth(context, 1, () -> {
                String outer = MDC.get(KEY);
                assertThat(context.getBean(Operations.class).transaction(outer)).isPresent();
                inner.executeWithoutResult(
                        status -> assertThat(MDC.get(KEY)).isNotNull().isNotEqualTo(outer));
                assertThat(MDC.get(KEY)).isEqualTo(outer);
            });

            assertThat(MDC.get(KEY)).isNull();
        });
    }

    @Test
    void healthNamesTheResourceOfAHeuristicUntilItIsForgotten() {
        runner().withBean(XADataSource.class, Intercepted::rollingBackHeuristically)
                .run(context -> {
                    HealthIndicator indicator = context.getBean("maynardHealthIndicator", HealthIndicator.class);
                    Operations operations = context.getBean(Operations.class);
                    assertThat(indicator.health().getStatus()).isEqualTo(Status.UP);

                    assertThatThrownBy(() -> Items.addToBoth(context, 1))
                            .isInstanceOf(HeuristicCompletionException.class);
                    String id = operations.transactions().get(0).id();
                    assertThat(indicator.health().toString())
                            .startsWith("DOWN")
                            .contains("Resource 'dataSource' has 1 heuristic", id)
                            .doesNotContain("'ledger'");

                    operations.forget(id, "test", "mended");
                    await().atMost(Duration.ofMinutes(1))
                            .until(() -> indicator.health().getStatus().equals(Status.UP));
                });
    }

    @Test
    void healthSaysWhyTheLogStopped() {
        Health health = new ServiceHealth(
                        new CannedOperations("No space left on device"), new PoolBeans(new StaticListableBeanFactory()))
                .health();

        assertThat(health.toString()).startsWith("DOWN").contains("The log has stopped: No space left on device");
    }

    private ApplicationContextRunner runner() {
        return Contexts.withTwoDatabases(
                        directory, "micrometer.observation", "micrometer.metrics.autoconfigure.MetricsAuto")
                .withBean(SimpleMeterRegistry.class);
    }

    private static double gauge(MeterRegistry meters, String name, String... tags) {
        return meters.get(name).tags(tags).gauge().value();
    }

    private static long count(MeterRegistry meters, String name, String... tags) {
        return meters.get(name).tags(tags).timer().count();
    }
}
