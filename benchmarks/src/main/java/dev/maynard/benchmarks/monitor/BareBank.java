package dev.maynard.benchmarks.monitor;

import com.zaxxer.hikari.HikariDataSource;
import dev.maynard.benchmarks.contender.NarayanaEngine;
import dev.maynard.benchmarks.jvm.Child;
import dev.maynard.benchmarks.jvm.Messages;
import dev.maynard.samples.bank.books.Bookkeeper;
import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Transfer;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.http.converter.autoconfigure.HttpMessageConvertersAutoConfiguration;
import org.springframework.boot.jackson.autoconfigure.JacksonAutoConfiguration;
import org.springframework.boot.tomcat.autoconfigure.servlet.TomcatServletWebServerAutoConfiguration;
import org.springframework.boot.webmvc.autoconfigure.DispatcherServletAutoConfiguration;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.jta.JtaTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** The peer's JVM: the bank's own SQL and Tomcat settings, with no security, validation, metrics or admission control. */
@RestController
@ImportAutoConfiguration({
    TomcatServletWebServerAutoConfiguration.class,
    DispatcherServletAutoConfiguration.class,
    WebMvcAutoConfiguration.class,
    HttpMessageConvertersAutoConfiguration.class,
    JacksonAutoConfiguration.class
})
public final class BareBank {
    /** What runs the controller's transactions. */
    enum Manager {
        LOCAL("spring-mvc"),
        NARAYANA("spring-mvc-narayana"),
        NARAYANA_ASYNC("spring-mvc-narayana-async");

        final String label;

        Manager(String label) {
            this.label = label;
        }
    }

    record Setup(Manager manager, Chart chart, List<String> urls, String logDirectory, int connections) {}

    record Entry(int account, int teller, int branch, BigDecimal delta) {}

    record Posted(int account, int teller, int branch, BigDecimal delta, BigDecimal balance) {}

    record Order(int from, int to, BigDecimal amount) {}

    record Transferred(int from, int to, BigDecimal amount, BigDecimal balance) {}

    private final Bookkeeper books;
    private final TransactionTemplate transactions;

    BareBank(Setup setup) throws Exception {
        PlatformTransactionManager manager;
        if (setup.manager() == Manager.LOCAL) {
            HikariDataSource pool = new HikariDataSource();
            pool.setJdbcUrl(setup.urls().get(0));
            pool.setMaximumPoolSize(setup.connections());
            pool.setAutoCommit(false);
            books = new Bookkeeper(setup.chart(), List.of(pool));
            manager = new JdbcTransactionManager(pool);
        } else {
            NarayanaEngine narayana =
                    new NarayanaEngine(Path.of(setup.logDirectory()), setup.manager() == Manager.NARAYANA_ASYNC);
            books = new Bookkeeper(
                    setup.chart(),
                    List.of(
                            narayana.dataSource("east", setup.urls().get(0), setup.connections()),
                            narayana.dataSource("west", setup.urls().get(1), setup.connections())));
            manager = new JtaTransactionManager(narayana.transactionManager());
        }
        transactions = new TransactionTemplate(manager);
    }

    public static void main(String[] arguments) {
        Child.runThenHalt(() -> {
            Setup setup = Messages.decode(arguments[0], Setup.class);
            SpringApplication application = new SpringApplication(BareBank.class);
            application.setDefaultProperties(Map.of(
                    "spring.config.location", "classpath:bank/serve.properties",
                    "server.address", "127.0.0.1",
                    "server.port", 0));
            application.addInitializers(context -> context.getBeanFactory().registerSingleton("setup", setup));
            Messages.reply(application.run().getEnvironment().getRequiredProperty("local.server.port", Integer.class));
            new CountDownLatch(1).await();
        });
    }

    @PostMapping("/tasks/bank/debit-credit")
    Posted post(@RequestBody Entry entry) {
        return transactions.execute(status -> new Posted(
                entry.account(),
                entry.teller(),
                entry.branch(),
                entry.delta(),
                books.post(entry.account(), entry.teller(), entry.branch(), entry.delta(), "")));
    }

    @PostMapping("/tasks/bank/transfer")
    Transferred transfer(@RequestBody Order order) {
        return transactions.execute(status -> new Transferred(
                order.from(),
                order.to(),
                order.amount(),
                books.transfer(Transfer.of(order.from(), order.to(), order.amount()))));
    }
}
