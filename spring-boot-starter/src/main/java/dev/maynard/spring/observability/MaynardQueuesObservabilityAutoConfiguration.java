package dev.maynard.spring.observability;

import dev.maynard.dtm.TransactionService;
import dev.maynard.queue.QueueManager;
import dev.maynard.spring.MaynardQueuesAutoConfiguration;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Reports on the queues to whichever of Micrometer and Spring Boot's health support the application has. */
@AutoConfiguration(after = MaynardQueuesAutoConfiguration.class)
@ConditionalOnClass(QueueManager.class)
@ConditionalOnBean(MaynardQueuesAutoConfiguration.class)
public final class MaynardQueuesObservabilityAutoConfiguration {
    MaynardQueuesObservabilityAutoConfiguration() {}

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    static class Metrics {
        @Bean
        QueueMeters maynardQueueMetrics(QueueManager queues) {
            return new QueueMeters(queues.operations());
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(HealthIndicator.class)
    static class Health {
        @Bean
        @ConditionalOnEnabledHealthIndicator("queues")
        @ConditionalOnMissingBean(name = "queuesHealthIndicator")
        HealthIndicator queuesHealthIndicator(QueueManager queues, TransactionService service) {
            return new QueueHealth(
                    queues.operations(), service.operations().hosting().isPresent());
        }
    }
}
