package dev.maynard.samples.bank.serve;

import dev.maynard.acms.Application;
import dev.maynard.acms.access.Menu;
import dev.maynard.acms.demarcation.Demarcation;
import dev.maynard.acms.procedure.ServerLimits;
import dev.maynard.samples.bank.books.Bookkeeper;
import dev.maynard.samples.bank.funds.FundsTransfer;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.tasks.BankTasks;
import javax.sql.DataSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.security.core.userdetails.UserDetailsService;

/** The wiring of {@code bank serve}. The starter does the rest, from {@code bank/serve.properties}. */
@SpringBootApplication(exclude = HibernateJpaAutoConfiguration.class, proxyBeanMethods = false)
@Import(FundsTransfer.class)
class ServingApplication {
    @Bean
    Bookkeeper books(Location location, BeanFactory beans) {
        return new Bookkeeper(
                location.chart(),
                location.chart().regions().stream()
                        .map(region -> beans.getBean(region.toString(), DataSource.class))
                        .toList());
    }

    @Bean
    Application bank(Bookkeeper books, Location location, @Value("${bank.servers}") int servers) {
        return BankTasks.application(books, location).servers("default", ServerLimits.between(1, servers));
    }

    @Bean
    Menu menu() {
        return BankTasks.menu().menu(FundsTransfer.menu());
    }

    @Bean
    UserDetailsService users(Staff staff) {
        return staff.users();
    }

    @Bean
    static BeanPostProcessor turnsOnH2(Location location) {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                return location.east().isEmbedded() && bean instanceof Demarcation plain ? new OneAtATime(plain) : bean;
            }
        };
    }
}
