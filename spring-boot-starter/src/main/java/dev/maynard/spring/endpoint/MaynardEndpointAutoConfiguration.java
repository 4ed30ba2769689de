package dev.maynard.spring.endpoint;

import dev.maynard.dtm.TransactionService;
import dev.maynard.spring.MaynardAutoConfiguration;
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

/** Adds the Actuator endpoint {@code maynard}, once the application exposes it. */
@AutoConfiguration(after = MaynardAutoConfiguration.class)
@ConditionalOnClass({ConditionalOnAvailableEndpoint.class, JsonMapper.class})
@ConditionalOnBean(MaynardAutoConfiguration.class)
public final class MaynardEndpointAutoConfiguration {
    MaynardEndpointAutoConfiguration() {}

    @Bean
    @ConditionalOnAvailableEndpoint
    OperatorEndpoint maynardEndpoint(TransactionService service, Environment environment) {
        return new OperatorEndpoint(
                service.operations(), environment.getProperty("maynard.operator-role", "MAYNARD_OPERATOR"));
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass({HttpSecurity.class, EndpointRequest.class})
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    static class CommandLineAccess {
        /** Spring Security applies this to each filter chain, before the chain's own settings. */
        @Bean
        @ConditionalOnAvailableEndpoint(OperatorEndpoint.class)
        Customizer<HttpSecurity> maynardCsrfExemption() {
            return http ->
                    http.csrf(csrf -> csrf.ignoringRequestMatchers(new CommandLineRequests(OperatorEndpoint.class)));
        }
    }
}
