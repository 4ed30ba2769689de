package dev.maynard.spring;

import dev.maynard.dtm.TransactionService;
import dev.maynard.queue.QueueManager;
import jakarta.jms.ConnectionFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.DependsOn;
import org.springframework.context.annotation.Lazy;
import org.springframework.jms.config.JmsListenerEndpointRegistry;

/**
 * Starts the recoverable queues. They become the application's JMS provider unless it has another, so this comes after
 * the brokers' configurations.
 */
@AutoConfiguration(
        after = MaynardAutoConfiguration.class,
        afterName = {
            "org.springframework.boot.activemq.autoconfigure.ActiveMQAutoConfiguration",
            "org.springframework.boot.artemis.autoconfigure.ArtemisAutoConfiguration",
            "org.springframework.boot.jms.autoconfigure.JndiConnectionFactoryAutoConfiguration"
        },
        beforeName = "org.springframework.boot.jms.autoconfigure.JmsAutoConfiguration")
@ConditionalOnClass({QueueManager.class, ConnectionFactory.class})
@ConditionalOnBean(MaynardAutoConfiguration.class)
@ConditionalOnBooleanProperty(name = QueuesProperties.PREFIX + ".enabled", matchIfMissing = true)
public final class MaynardQueuesAutoConfiguration {
    MaynardQueuesAutoConfiguration() {}

    /** Like a pool, it starts at once for the sake of recovery, and the service closes it after draining. */
    @Bean(destroyMethod = "")
    @Lazy(false)
    @DependsOn(MaynardAutoConfiguration.TRANSACTION_MANAGER)
    @ConditionalOnMissingBean
    QueueManager maynardQueueManager(TransactionService service, MaynardProperties properties) {
        return QueuesStart.start(service, properties.queues());
    }

    @Bean
    @ConditionalOnMissingBean
    ConnectionFactory jmsConnectionFactory(QueueManager queues) {
        return queues.connectionFactory();
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(JmsListenerEndpointRegistry.class)
    static class Listeners {
        @Bean
        ListenerFailures maynardListenerFailures(ObjectProvider<JmsListenerEndpointRegistry> registries) {
            return new ListenerFailures(registries);
        }
    }
}
