package dev.maynard.spring.observability;

import dev.maynard.acms.Monitor;
import dev.maynard.spring.MaynardMonitorAutoConfiguration;
import dev.maynard.spring.internal.monitor.DefinitionLoader;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.health.autoconfigure.contributor.ConditionalOnEnabledHealthIndicator;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Reports on the monitor to Micrometer and Spring Boot's health support, where the application has them. */
@AutoConfiguration(after = MaynardMonitorAutoConfiguration.class)
@ConditionalOnClass(Monitor.class)
@ConditionalOnBean(DefinitionLoader.class)
public final class MaynardMonitorObservabilityAutoConfiguration {
    MaynardMonitorObservabilityAutoConfiguration() {}

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    static class Metrics {
        @Bean
        MonitorMeters maynardMonitorMetrics(Monitor monitor) {
            return new MonitorMeters(monitor.management());
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(HealthIndicator.class)
    static class Health {
        @Bean
        @ConditionalOnEnabledHealthIndicator("maynard-monitor")
        @ConditionalOnMissingBean(name = "maynardMonitorHealthIndicator")
        HealthIndicator maynardMonitorHealthIndicator(Monitor monitor) {
            return new MonitorHealth(monitor.management());
        }
    }
}
