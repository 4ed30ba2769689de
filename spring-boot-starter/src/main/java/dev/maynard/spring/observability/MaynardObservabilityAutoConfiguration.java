package dev.maynard.spring.observability;

import dev.maynard.dtm.TransactionService;
import dev.maynard.dtm.outcome.TransactionListener;
import dev.maynard.spring.MaynardAutoConfiguration;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.observation.ObservationRegistry;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Reports to whichever of SLF4J, Micrometer and Spring Boot's health support the application has. */
@AutoConfiguration(
        after = MaynardAutoConfiguration.class,
        afterName = "org.springframework.boot.micrometer.observation.autoconfigure.ObservationAutoConfiguration")
@ConditionalOnBean(MaynardAutoConfiguration.class)
public final class MaynardObservabilityAutoConfiguration {
    MaynardObservabilityAutoConfiguration() {}

    @Bean
    @ConditionalOnClass(name = "org.slf4j.MDC")
    TransactionListener maynardLoggingContext() {
        return new LoggingContext();
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    static class Metrics {
        @Bean
        MeterBinder maynardTransactionMetrics(TransactionService service) {
            return registry -> service.addListener(new CompletionTimers(registry));
        }

        @Bean
        MeterBinder maynardServiceMetrics(TransactionService service) {
            return new ServiceMeters(service.operations());
        }

        @Bean
        MeterBinder maynardHostingMetrics(TransactionService service) {
            return new HostingMeters(service.operations());
        }

        @Bean
        MeterBinder maynardPoolMetrics(ListableBeanFactory beans) {
            return new PoolMeters(new PoolBeans(beans));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(ObservationRegistry.class)
    @ConditionalOnBean(ObservationRegistry.class)
    static class Observations {
        @Bean
        TransactionListener maynardCommitObservations(ObservationRegistry registry) {
            return new CommitObservations(registry);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(HealthIndicator.class)
    static class Health {
        @Bean
        @ConditionalOnEnabledHealthIndicator("maynard")
        @ConditionalOnMissingBean(name = "maynardHealthIndicator")
        HealthIndicator maynardHealthIndicator(TransactionService service, ListableBeanFactory beans) {
            return new ServiceHealth(service.operations(), new PoolBeans(beans));
        }
    }
}
