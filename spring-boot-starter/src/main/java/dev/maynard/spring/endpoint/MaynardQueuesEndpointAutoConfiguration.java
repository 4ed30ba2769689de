package dev.maynard.spring.endpoint;

import dev.maynard.queue.QueueManager;
import dev.maynard.spring.MaynardQueuesAutoConfiguration;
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
import tools.jackson.databind.json.JsonMapper;

/** Adds the Actuator endpoint {@code queues}, once the application exposes it. */
@AutoConfiguration(after = MaynardQueuesAutoConfiguration.class)
@ConditionalOnClass({QueueManager.class, ConditionalOnAvailableEndpoint.class, JsonMapper.class})
@ConditionalOnBean(MaynardQueuesAutoConfiguration.class)
public final class MaynardQueuesEndpointAutoConfiguration {
    MaynardQueuesEndpointAutoConfiguration() {}

    @Bean
    @ConditionalOnAvailableEndpoint
    QueuesEndpoint maynardQueuesEndpoint(QueueManager queues, Environment environment) {
        return new QueuesEndpoint(queues, environment.getProperty("maynard.operator-role", "MAYNARD_OPERATOR"));
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass({HttpSecurity.class, EndpointRequest.class})
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class CommandLineAccess {
        @Bean
        @ConditionalOnAvailableEndpoint(QueuesEndpoint.class)
        Customizer<HttpSecurity> maynardQueuesCsrfExemption() {
            return http ->
                    http.csrf(csrf -> csrf.ignoringRequestMatchers(new CommandLineRequests(QueuesEndpoint.class)));
        }
    }
}
