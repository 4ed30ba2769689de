package dev.maynard.spring.rest;

import dev.maynard.acms.Application;
import dev.maynard.acms.Exchange;
import dev.maynard.acms.Task;
import dev.maynard.acms.access.Access;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.procedure.ProcedureServer;
import dev.maynard.acms.procedure.Refusal;
import dev.maynard.acms.procedure.ServerLimits;
import dev.maynard.acms.procedure.TaskContext;
import dev.maynard.acms.workspace.Label;
import dev.maynard.acms.workspace.Nothing;
import dev.maynard.acms.workspace.Secret;
import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Semaphore;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

/** An application with one task for each thing that the REST agent must handle, and some routes of its own. */
class Till {
    static final String PASSWORD = "pä:ß€";

    final Semaphore entered = new Semaphore(0);
    final Semaphore mayLeave = new Semaphore(0);
    private final JdbcTemplate jdbc;

    record Sale(
            @Label(value = "Item sold", hint = "As on its label") @Size(min = 1, max = 20)
            String item,

            @Positive @Digits(integer = 4, fraction = 2) BigDecimal price) {}

    record Receipt(String item, BigDecimal price, int number) {}

    record Who(String name, Set<String> roles, Optional<String> terminal) {}

    record Customer(String name, @Secret String pin) {}

    record Consent(boolean agreed) {}

    record Order(
            @Pattern(regexp = "[A-Z]{2}") String country,
            @Max(9) short boxes,
            @Size(max = 2) Set<Sale> lines,
            Map<String, Long> counts,
            Optional<DayOfWeek> day,
            Optional<LocalDate> due) {}

    Till(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
        jdbc.execute("create table sale (item varchar(20))");
    }

    int sales() {
        return jdbc.queryForObject("select count(*) from sale", Integer.class);
    }

    private Receipt record(Sale sale) {
        jdbc.update("insert into sale values (?)", sale.item());
        if (sale.item().equals("moon")) throw new Refusal("item", "That is not for sale.");
        if (sale.item().equals("bug")) throw new IllegalStateException("the password is swordfish");
        return new Receipt(sale.item(), sale.price(), sales());
    }

    private Nothing await(Nothing nothing) throws InterruptedException {
        entered.release();
        mayLeave.acquire();
        return nothing;
    }

    private static Task<Nothing, Who> who(String name) {
        return Task.taking(Nothing.class)
                .process(Who.class, (Nothing none, TaskContext context) -> {
                    Caller caller = context.caller();
                    return new Who(
                            caller.name(), caller.roles(), caller.terminal().map(InetAddress::getHostAddress));
                })
                .named(name);
    }

    @Bean
    Application shop() {
        Task<Sale, Receipt> sell = Task.taking(Sale.class)
                .process(Receipt.class, this::record)
                .named("sell")
                .described("Records a sale.");
        Task<Nothing, Receipt> enrol = Task.taking(Nothing.class)
                .exchange("customer", Customer.class)
                .exchange(
                        Exchange.named("consent", Customer.class, Consent.class)
                                .showing(Customer.class, customer -> customer)
                                .prefilled(customer -> new Consent(false)),
                        Sale.class,
                        (customer, consent) -> new Sale(customer.name(), BigDecimal.ONE))
                .call(sell)
                .named("enrol");
        Task<Nothing, Nothing> linger = Task.taking(Nothing.class)
                .process(ProcedureServer.named("single", () -> this), Nothing.class, Till::await)
                .named("linger");
        Task<Nothing, Nothing> dawdle = Task.taking(Nothing.class)
                .perform(nothing -> Thread.sleep(500))
                .named("dawdle")
                .timeLimit(Duration.ofMillis(20));
        Task<Nothing, Who> refund = who("refund");
        Task<Nothing, Who> openSafe = who("open-safe");
        return Application.named("shop")
                .task(sell, Access.roles("CLERK", "MANAGER"))
                .task(refund, Access.roles("MANAGER").confirmingPassword())
                .task(openSafe, Access.roles("MANAGER").fromTerminals("10.1.0.0/16"))
                .task(enrol, Access.roles("CLERK", "MANAGER"))
                .task(who("who"), Access.anyUser())
                .task(Task.taking(Order.class).map(Order.class, order -> order).named("order"), Access.roles("MANAGER"))
                .task(linger, Access.roles("MANAGER"))
                .task(dawdle, Access.roles("MANAGER"))
                .servers("single", ServerLimits.between(1, 1).waitList(0));
    }

    @Bean
    InMemoryUserDetailsManager users() {
        return new InMemoryUserDetailsManager(
                user("clerk", "CLERK"),
                user("manager", "MANAGER"),
                user("guest"),
                user("victim"),
                user("leaver"),
                user("auditor", Caller.AUDITOR, "MANAGER"),
                user("trainee", "MANAGER", "TRAINEE"),
                user("never", "MANAGER"));
    }

    static UserDetails user(String name, String... roles) {
        return User.withUsername(name)
                .password("{noop}" + PASSWORD)
                .roles(roles)
                .build();
    }

    @Bean
    RouterFunction<ServerResponse> ownRoutes() {
        return RouterFunctions.route()
                .GET("/private", request -> ServerResponse.ok().body("private"))
                .GET("/tasks-report", request -> ServerResponse.ok().body("private"))
                .GET("/tasks/shop/report", request -> ServerResponse.ok().body("private"))
                .build();
    }
}
