package dev.maynard.spring.endpoint;

import dev.maynard.acms.Monitor;
import dev.maynard.acms.internal.store.AuditTrail;
import dev.maynard.acms.internal.store.Store;
import dev.maynard.spring.MaynardMonitorAutoConfiguration;
import dev.maynard.spring.internal.monitor.DefinitionLoader;
import org.springframework.boot.actuate.autoconfigure.endpoint.condition.ConditionalOnAvailableEndpoint;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.security.autoconfigure.actuate.web.servlet.EndpointRequest;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;

/** Adds the Actuator endpoint {@code monitor}, once the application exposes it. */
@AutoConfiguration(after = MaynardMonitorAutoConfiguration.class)
@ConditionalOnClass({ConditionalOnAvailableEndpoint.class, Monitor.class})
@ConditionalOnBean(DefinitionLoader.class)
public final class MaynardMonitorEndpointAutoConfiguration {
    MaynardMonitorEndpointAutoConfiguration() {}

    @Bean
    @ConditionalOnAvailableEndpoint
    MonitorEndpoint maynardMonitorEndpoint(Monitor monitor, DefinitionLoader definitions, Environment environment) {
        AuditTrail audit = monitor.unwrap(Store.class).audit();
        return new MonitorEndpoint(
                monitor.management(),
                definitions,
                (user, subject, detail) -> audit.noteAlways("reason", user, "", subject, detail),
                // Any user can cause these, so they are rationed.
                (user, subject, detail) -> audit.note("denied", user, "", subject, detail),
                environment.getProperty("maynard.operator-role", "MAYNARD_OPERATOR"));
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass({HttpSecurity.class, EndpointRequest.class})
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class CommandLineAccess {
        @Bean
        @ConditionalOnAvailableEndpoint(MonitorEndpoint.class)
        Customizer<HttpSecurity> maynardMonitorCsrfExemption() {
            return http ->
                    http.csrf(csrf -> csrf.ignoringRequestMatchers(new CommandLineRequests(MonitorEndpoint.class)));
        }
    }
}
