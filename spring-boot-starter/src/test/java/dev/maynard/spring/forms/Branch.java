package dev.maynard.spring.forms;

import dev.maynard.acms.Application;
import dev.maynard.acms.Exchange;
import dev.maynard.acms.Monitor;
import dev.maynard.acms.Task;
import dev.maynard.acms.access.Access;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.access.Hours;
import dev.maynard.acms.access.Menu;
import dev.maynard.acms.access.UserProfile;
import dev.maynard.acms.procedure.Refusal;
import dev.maynard.acms.workspace.Label;
import dev.maynard.acms.workspace.Nothing;
import dev.maynard.acms.workspace.Secret;
import dev.maynard.spring.fixture.Contexts;
import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.artemis.autoconfigure.ArtemisAutoConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.data.jpa.autoconfigure.DataJpaRepositoriesAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

/** A small web application on the loopback interface, whose tasks note each input that they act on. */
final class Branch implements AutoCloseable {
    static final String PASSWORD = "open s\u00E9same";
    /** A payment to this account waits in its procedure until the test lets it go. */
    static final int SLOW_ACCOUNT = 77;

    enum Speed {
        SAME_DAY,
        NEXT_DAY
    }

    record Payment(
            @Label("To account") @Positive int to,
            @Positive @Digits(integer = 9, fraction = 2) BigDecimal amount,
            @Nullable String memo) {}

    record Payee(
            String name, @Digits(integer = 9, fraction = 2) BigDecimal amount) {}

    record Address(String street, String town) {}

    record Batch(
            LocalDate due,
            Speed speed,
            boolean advice,
            @Size(min = 1) List<Payee> payees,
            Optional<Address> postTo,
            Map<String, String> labels,
            @Secret @Nullable String code) {}

    record Customer(String name) {}

    record Deposit(@Positive BigDecimal deposit) {}

    record Account(String name, BigDecimal deposit) {}

    /** What the procedures did. */
    static final class Books {
        final List<Record> done = new CopyOnWriteArrayList<>();
        final Semaphore slow = new Semaphore(0);

        void pay(Payment payment) throws InterruptedException {
            if (payment.amount().intValue() >= 1_000_000) throw new Refusal("amount", "That is over the day's limit.");
            if (payment.to() == 13) throw new IllegalStateException("the ledger's inner workings");
            if (payment.to() == SLOW_ACCOUNT) slow.acquire();
            done.add(payment);
        }
    }

    @EnableAutoConfiguration(
            exclude = {
                ArtemisAutoConfiguration.class,
                HibernateJpaAutoConfiguration.class,
                DataJpaRepositoriesAutoConfiguration.class
            })
    static class Beans {
        @Bean
        Books books() {
            return new Books();
        }

        @Bean
        Application counter(Books books) {
            Exchange<Customer, Deposit> deposit = Exchange.named("deposit", Customer.class, Deposit.class)
                    .showing(Customer.class, customer -> customer)
                    .prefilled(customer -> new Deposit(new BigDecimal("10.00")));
            Task<Nothing, Account> open = Task.taking(Nothing.class)
                    .exchange("customer", Customer.class)
                    .exchange(deposit, Account.class, (customer, form) -> new Account(customer.name(), form.deposit()))
                    .perform(books.done::add)
                    .named("open-account");
            Task<Nothing, Customer> sweep = Task.taking(Nothing.class)
                    .perform(books.done::add)
                    .exchange("customer", Customer.class)
                    .named("sweep");
            Access tellers = Access.roles("TELLER");
            return Application.named("counter")
                    .task(Task.taking(Payment.class).perform(books::pay).named("pay"), tellers)
                    .task(Task.taking(Batch.class).perform(books.done::add).named("batch"), tellers)
                    .task(open, tellers)
                    .task(sweep, tellers)
                    .task(
                            Task.taking(Payment.class).perform(books::pay).named("refund"),
                            Access.roles("SUPERVISOR").confirmingPassword());
        }

        @Bean
        Menu menu() {
            return Menu.named("front")
                    .task("counter", "pay")
                    .task("counter", "open-account")
                    .menu(Menu.named("back-office")
                            .task("counter", "batch")
                            .task("counter", "sweep")
                            .task("counter", "refund"));
        }

        @Bean
        UserProfile nightShift() {
            LocalTime later = LocalTime.now(ZoneOffset.UTC)
                    .plusHours(6)
                    .withMinute(0)
                    .withSecond(0)
                    .withNano(0);
            return UserProfile.ofUser("night").signOnHours(Hours.parse(later + "-" + later.plusMinutes(30) + " UTC"));
        }

        @Bean
        UserProfile trainee() {
            return UserProfile.ofUser("trainee").captiveIn("back-office");
        }

        @Bean
        UserDetailsService users() {
            return new InMemoryUserDetailsManager(
                    user("teller", "TELLER"),
                    user("other", "TELLER"),
                    user("night", "TELLER"),
                    user("trainee", "TELLER"),
                    user("supervisor", "TELLER", "SUPERVISOR"),
                    user("auditor", Caller.AUDITOR));
        }

        @Bean
        RouterFunction<ServerResponse> ownPage() {
            return RouterFunctions.route()
                    .GET("/own", request -> ServerResponse.ok().body("the application's own page"))
                    .build();
        }

        private static UserDetails user(String name, String... roles) {
            return User.withUsername(name)
                    .password("{noop}" + PASSWORD)
                    .roles(roles)
                    .build();
        }
    }

    final Books books;
    final String origin;
    private final ConfigurableApplicationContext context;

    Branch(Path directory, ClassLoader resources, String... properties) {
        context = new SpringApplicationBuilder(Beans.class)
                .resourceLoader(new DefaultResourceLoader(resources))
                .properties(
                        "spring.main.banner-mode=off",
                        "spring.application.name=Branch",
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.shutdown=immediate",
                        "maynard.log.directory=" + directory,
                        "spring.datasource.url=" + Contexts.newH2())
                .properties(properties)
                .run();
        books = context.getBean(Books.class);
        origin = "http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port");
    }

    Monitor monitor() {
        return context.getBean(Monitor.class);
    }

    @Override
    public void close() {
        context.close();
    }
}
