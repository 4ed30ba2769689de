package dev.maynard.spring;

import dev.maynard.dtm.TransactionService;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.outcome.TransactionListener;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.UserTransaction;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.actuate.endpoint.SanitizingFunction;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.jdbc.autoconfigure.DataSourceProperties;
import org.springframework.boot.jdbc.autoconfigure.JndiDataSourceAutoConfiguration;
import org.springframework.boot.transaction.autoconfigure.TransactionManagerCustomizers;
import org.springframework.boot.transaction.jta.autoconfigure.JtaAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.jta.JtaTransactionManager;

/**
 * Makes Maynard the application's transaction manager, and enlists its databases.
 *
 * <p>The order of closing comes from the beans' dependencies alone. Every pool depends on the service, so Spring
 * destroys their users first, while transactions still work. The pools have no destroy method: the service closes them
 * once it has drained. Nothing here is a {@code Lifecycle}, which would stop before those users, and again whenever a
 * test context is paused.
 */
@AutoConfiguration(before = JtaAutoConfiguration.class, after = JndiDataSourceAutoConfiguration.class)
@ConditionalOnBooleanProperty(
        name = {"maynard.enabled", "spring.jta.enabled"},
        matchIfMissing = true)
@ConditionalOnMissingBean(PlatformTransactionManager.class)
@EnableConfigurationProperties({MaynardProperties.class, DataSourceProperties.class})
@Import(DatabaseBeans.class)
public final class MaynardAutoConfiguration {
    static final String TRANSACTION_MANAGER = "transactionManager";

    MaynardAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean
    TransactionService maynardTransactionService(
            MaynardProperties properties, Environment environment, ListableBeanFactory beans) {
        return new ServiceStart(properties).start(() -> ApplicationName.of(properties, environment, beans));
    }

    @Bean(TRANSACTION_MANAGER)
    JtaTransactionManager transactionManager(
            TransactionService service, ObjectProvider<TransactionManagerCustomizers> customizers) {
        JtaTransactionManager manager = new MaynardTransactionManager(service);
        customizers.ifAvailable(all -> all.customize(manager));
        return manager;
    }

    @Bean
    TransactionManager maynardJtaTransactionManager(TransactionService service) {
        return service.transactionManager();
    }

    @Bean
    UserTransaction maynardUserTransaction(TransactionService service) {
        return service.userTransaction();
    }

    @Bean
    TransactionSynchronizationRegistry maynardSynchronizationRegistry(TransactionService service) {
        return service.synchronizationRegistry();
    }

    @Bean
    Operations maynardOperations(TransactionService service) {
        return service.operations();
    }

    /** Late, so that a listener may itself depend on a database. */
    @Bean
    SmartInitializingSingleton maynardListeners(
            TransactionService service, ObjectProvider<TransactionListener> listeners) {
        return () -> listeners.orderedStream().forEach(service::addListener);
    }

    @Bean
    SmartInitializingSingleton maynardEnlistmentCheck(ListableBeanFactory beans) {
        return new EnlistmentCheck(beans);
    }

    @Bean
    SmartInitializingSingleton maynardQualifierCheck(
            ConfigurableListableBeanFactory beans, MaynardProperties properties) {
        return new QualifierCheck(beans, properties.datasources().keySet());
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(SanitizingFunction.class)
    static class WithActuator {
        /** After the service, which explains a URL that cannot be used. */
        @Bean
        SanitizingFunction maynardStoreSanitizer(MaynardProperties properties, TransactionService service) {
            return new StoreSanitizer(properties.log());
        }
    }
}
