package dev.maynard.spring;

import dev.maynard.acms.Monitor;
import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.web.internal.rest.BasicSignOn;
import dev.maynard.acms.web.internal.rest.Deferral;
import dev.maynard.acms.web.internal.rest.ProblemFilter;
import dev.maynard.acms.web.internal.rest.RestAgent;
import dev.maynard.acms.web.internal.rest.Routes;
import dev.maynard.acms.web.internal.signon.Doorkeeper;
import jakarta.servlet.DispatcherType;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.tomcat.ConfigurableTomcatWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.security.web.DefaultSecurityFilterChain;

/** Serves a {@link Monitor}'s tasks over HTTP. */
@AutoConfiguration(after = MaynardMonitorAutoConfiguration.class)
@ConditionalOnClass(Monitor.class)
@ConditionalOnBean({Monitor.class, MaynardAutoConfiguration.class})
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
public final class MaynardWebAutoConfiguration {
    private static final String BOOT_SECURITY =
            "org.springframework.boot.security.autoconfigure.web.servlet.ServletWebSecurityAutoConfiguration";

    private static final String MVC = "org.springframework.web.servlet.DispatcherServlet";
    private static final String REST_ENABLED = "maynard.web.rest.enabled";

    MaynardWebAutoConfiguration() {}

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = BOOT_SECURITY)
    static class SignOn {
        @Bean
        static AgentChain.Registrar maynardAgentChains() {
            return new AgentChain.Registrar();
        }

        @Bean
        Doorkeeper maynardDoorkeeper(
                Monitor monitor, MaynardProperties properties, ListableBeanFactory beans, Environment environment) {
            return new Doorkeeper(
                    monitor.unwrap(FrontDesk.class),
                    WebStart.users(beans),
                    WebStart.rules(properties.web(), environment),
                    System::nanoTime);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = {BOOT_SECURITY, MVC})
    @ConditionalOnBooleanProperty(name = REST_ENABLED, matchIfMissing = true)
    static class Rest {
        private final WebProperties web;
        private final Routes routes;

        Rest(MaynardProperties properties, Environment environment) {
            web = properties.web();
            routes = WebStart.routes(web, environment);
        }

        @Bean
        RestAgent maynardRestAgent(Monitor monitor, Doorkeeper doorkeeper, ObjectProvider<Deferral> deferral) {
            return new RestAgent(
                    monitor.unwrap(FrontDesk.class),
                    doorkeeper,
                    routes,
                    web.rest().basic(),
                    deferral.getIfUnique());
        }

        @Bean
        @ConditionalOnBooleanProperty(name = "maynard.web.rest.basic", matchIfMissing = true)
        AgentChain maynardRestSecurity(Doorkeeper doorkeeper) {
            return new AgentChain(new DefaultSecurityFilterChain(routes, new BasicSignOn(doorkeeper)));
        }

        /** After the filters for forwarded headers and observations, and before any that reads a body. */
        @Bean
        FilterRegistrationBean<ProblemFilter> maynardRestProblems() {
            FilterRegistrationBean<ProblemFilter> registration =
                    new FilterRegistrationBean<>(new ProblemFilter(routes));
            registration.setOrder(Ordered.HIGHEST_PRECEDENCE + 10);
            registration.setDispatcherTypes(DispatcherType.REQUEST, DispatcherType.ERROR);
            return registration;
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = {BOOT_SECURITY, MVC, "org.springframework.boot.tomcat.TomcatContextCustomizer"})
    @ConditionalOnBooleanProperty(name = REST_ENABLED, matchIfMissing = true)
    static class RestOnTomcat {
        @Bean
        WebServerFactoryCustomizer<ConfigurableTomcatWebServerFactory> maynardTomcatProblems(
                MaynardProperties properties, Environment environment) {
            Routes routes = WebStart.routes(properties.web(), environment);
            return tomcat -> tomcat.addContextCustomizers(context ->
                    context.getParent().getPipeline().addValve(new TomcatProblems(context.getPath(), routes)));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnMissingClass(BOOT_SECURITY)
    @ConditionalOnBooleanProperty(name = REST_ENABLED, matchIfMissing = true)
    static class Unguarded {
        @Bean
        SmartInitializingSingleton maynardWebWarning() {
            return () -> LogFactory.getLog(MaynardWebAutoConfiguration.class)
                    .warn("Tasks are not served over HTTP, because nothing could tell who is calling. Add"
                            + " spring-boot-starter-security, or set " + REST_ENABLED + "=false.");
        }
    }
}
