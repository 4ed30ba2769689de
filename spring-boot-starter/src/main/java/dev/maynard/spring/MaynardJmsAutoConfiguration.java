package dev.maynard.spring;

import dev.maynard.adapters.jms.EnlistingConnectionFactory;
import dev.maynard.dtm.TransactionService;
import jakarta.jms.ConnectionFactory;
import jakarta.jms.XAConnectionFactory;
import org.springframework.boot.LazyInitializationExcludeFilter;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.jms.XAConnectionFactoryWrapper;
import org.springframework.boot.transaction.jta.autoconfigure.JtaAutoConfiguration;
import org.springframework.context.annotation.Bean;

/** Enlists the connection factory that Spring Boot makes for a message broker. */
@AutoConfiguration(after = MaynardAutoConfiguration.class, before = JtaAutoConfiguration.class)
@ConditionalOnClass({XAConnectionFactoryWrapper.class, XAConnectionFactory.class})
@ConditionalOnBean(MaynardAutoConfiguration.class)
public final class MaynardJmsAutoConfiguration {
    /** Commit records hold this name, so it can never change. */
    private static final String RESOURCE_NAME = "jmsConnectionFactory";

    MaynardJmsAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean
    XAConnectionFactoryWrapper maynardConnectionFactoryWrapper(
            TransactionService service, MaynardProperties properties) {
        return broker -> EnlistingConnectionFactory.builder(service, RESOURCE_NAME, broker)
                .maxPoolSize(properties.jms().maxPoolSize())
                .maxWait(properties.jms().maxWait())
                .build();
    }

    /** Recovery starts when the factory is made, and must not wait for the application's first message. */
    @Bean
    static LazyInitializationExcludeFilter maynardEagerConnectionFactory() {
        return LazyInitializationExcludeFilter.forBeanTypes(ConnectionFactory.class);
    }
}
