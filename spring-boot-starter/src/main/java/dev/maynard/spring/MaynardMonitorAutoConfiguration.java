package dev.maynard.spring;

import dev.maynard.acms.Application;
import dev.maynard.acms.Monitor;
import dev.maynard.acms.access.Menu;
import dev.maynard.acms.access.UserProfile;
import dev.maynard.acms.demarcation.Demarcation;
import dev.maynard.acms.management.Management;
import dev.maynard.dtm.TransactionService;
import dev.maynard.spring.internal.monitor.DefinitionLoader;
import jakarta.validation.Validator;
import java.util.List;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.AnyNestedCondition;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.task.TaskDecorator;
import org.springframework.transaction.jta.JtaTransactionManager;

/**
 * Runs the {@link Application} beans in a {@link Monitor}.
 *
 * <p>The monitor depends on its applications, and so on whatever their procedures were given. Spring therefore closes it
 * before any of those, and running tasks finish while everything that they use still works.
 */
@AutoConfiguration(after = MaynardAutoConfiguration.class)
@ConditionalOnClass(Monitor.class)
@ConditionalOnBean(MaynardAutoConfiguration.class)
@ConditionalOnBooleanProperty(name = "maynard.monitor.enabled", matchIfMissing = true)
@Conditional(MaynardMonitorAutoConfiguration.HasWork.class)
public final class MaynardMonitorAutoConfiguration {
    static final String MONITOR = "maynardMonitor";

    MaynardMonitorAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean
    Demarcation maynardDemarcation(JtaTransactionManager transactionManager) {
        return new SpringDemarcation(transactionManager);
    }

    @Bean
    DefinitionDirectory maynardDefinitionDirectory(
            MaynardProperties properties, ConfigurableListableBeanFactory beans) {
        return new DefinitionDirectory(properties.monitor().definitionsDirectory(), beans);
    }

    @Bean(MONITOR)
    @Lazy(false)
    @ConditionalOnMissingBean
    Monitor maynardMonitor(
            TransactionService service,
            MaynardProperties properties,
            Demarcation demarcation,
            DefinitionDirectory directory,
            List<Application> applications,
            List<Menu> menus,
            List<UserProfile> profiles,
            List<TaskDecorator> decorators,
            ObjectProvider<Validator> validators,
            ConfigurableListableBeanFactory beans) {
        MonitorStart start = new MonitorStart(properties.monitor(), beans);
        Monitor.Builder builder = start.builder(service)
                .demarcation(demarcation)
                .taskDecorator(new CarriedContexts(decorators, beans.getBeanClassLoader()));
        validators.ifUnique(builder::validator);
        MonitorStart.topMenu(menus).ifPresent(builder::menu);
        profiles.forEach(builder::profile);
        return start.start(builder, applications, directory);
    }

    @Bean
    @ConditionalOnMissingBean
    Management maynardManagement(Monitor monitor) {
        return monitor.management();
    }

    @Bean
    DefinitionLoader maynardDefinitionLoader(
            Monitor monitor, DefinitionDirectory directory, MaynardProperties properties) {
        return new DefinitionInstaller(monitor, directory, new ManagementSettings(properties.monitor()));
    }

    /** A program that only shares the monitor's class path gets none. */
    static final class HasWork extends AnyNestedCondition {
        HasWork() {
            super(ConfigurationPhase.REGISTER_BEAN);
        }

        @ConditionalOnBean(type = "dev.maynard.acms.Application")
        static final class Applications {}

        @ConditionalOnBean(type = "dev.maynard.acms.Monitor")
        static final class OwnMonitor {}

        @ConditionalOnProperty("maynard.monitor.definitions-directory")
        static final class Definitions {}
    }
}
