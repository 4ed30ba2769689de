package dev.maynard.spring;

import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.Ordered;
import org.springframework.security.web.SecurityFilterChain;

/**
 * A filter chain for one web agent's routes. Spring Boot's default chains back off when they see any chain bean, which
 * would leave the application's own routes open. So an agent declares this, and its chain becomes a bean only once
 * every condition has been decided.
 */
record AgentChain(SecurityFilterChain chain) {
    static final class Registrar implements BeanDefinitionRegistryPostProcessor {
        @Override
        public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {
            ListableBeanFactory beans = (ListableBeanFactory) registry;
            for (String name : beans.getBeanNamesForType(AgentChain.class, false, false)) {
                RootBeanDefinition chain = new RootBeanDefinition(
                        SecurityFilterChain.class,
                        () -> beans.getBean(name, AgentChain.class).chain());
                // Before the application's chains, one of which probably takes every request.
                chain.setAttribute(AbstractBeanDefinition.ORDER_ATTRIBUTE, Ordered.HIGHEST_PRECEDENCE);
                registry.registerBeanDefinition(name + "FilterChain", chain);
            }
        }
    }
}
