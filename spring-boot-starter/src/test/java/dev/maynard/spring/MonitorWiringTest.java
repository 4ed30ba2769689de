package dev.maynard.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.maynard.acms.Application;
import dev.maynard.acms.Monitor;
import dev.maynard.acms.Task;
import dev.maynard.acms.access.Access;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.management.Management;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.procedure.Refusal;
import dev.maynard.spring.fixture.Contexts;
import dev.maynard.spring.fixture.Items;
import dev.maynard.spring.fixture.Tasks;
import dev.maynard.spring.fixture.Tasks.Line;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import jakarta.validation.constraints.Past;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.MDC;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.task.TaskDecorator;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** A procedure finds what a transactional method of the application would. */
class MonitorWiringTest {
    private static final int REFUSED = 2;
    private static final int LISTENER_FAILS = 3;

    private final List<String> seen = new CopyOnWriteArrayList<>();

    @TempDir
    Path directory;

    static class Stock implements AutoCloseable {
        private final List<Items> databases;
        private final ApplicationEventPublisher events;
        private final List<Integer> announced = new CopyOnWriteArrayList<>();
        private volatile boolean closed;

        Stock(JdbcClient main, @Qualifier("ledger") JdbcClient ledger, ApplicationEventPublisher events) {
            this.databases = List.of(new Items(main), new Items(ledger));
            this.events = events;
        }

        @Transactional(propagation = Propagation.MANDATORY)
        public void add(Line line) {
            assertThat(closed).isFalse();
            databases.forEach(items -> items.add(line.id()));
            events.publishEvent(line);
            if (line.id() == LISTENER_FAILS) {
                TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                    @Override
                    public void afterCommit() {
                        throw new CannotAcquireLockException("late", new SQLException("deadlock", "40001"));
                    }
                });
            }
        }

        @TransactionalEventListener
        public void announce(Line line) {
            announced.add(line.id());
        }

        public List<Integer> announced() {
            return announced;
        }

        @Override
        public void close() {
            closed = true;
        }
    }

    @Import(Stock.class)
    static class Shop {
        @Bean
        Application shop(Stock stock) {
            return Tasks.shop(Tasks.add(line -> {
                stock.add(line);
                if (line.id() == REFUSED) throw new Refusal("Not that one.");
            }));
        }
    }

    @Test
    void transactionalBeansJoinTheTaskAndHearOnlyOfItsCommit() {
        Contexts.withTwoDatabases(directory).withUserConfiguration(Shop.class).run(context -> {
            Tasks.run(context, 1);
            assertThatThrownBy(() -> Tasks.run(context, REFUSED)).hasMessage("Not that one.");
            context.getBean(TransactionTemplate.class).executeWithoutResult(callers -> {
                Tasks.run(context, 4);
                callers.setRollbackOnly();
            });

            assertThat(Items.inMain(context).ids()).containsExactly(1);
            assertThat(Items.inLedger(context).ids()).containsExactly(1);
            assertThat(context.getBean(Stock.class).announced()).containsExactly(1);
        });
    }

    @Test
    void aCallbackThatFailsAfterTheCommitNeitherFailsNorRepeatsTheTask() {
        Contexts.withTwoDatabases(directory).withUserConfiguration(Shop.class).run(context -> {
            Tasks.run(context, LISTENER_FAILS);

            assertThat(Items.inLedger(context).ids()).containsExactly(LISTENER_FAILS);
        });
    }

    @Test
    void blocksAndIsolationGoThroughSpring() {
        Contexts.withTwoDatabases(directory).withUserConfiguration(Blocks.class).run(context -> {
            assertThatThrownBy(() -> Tasks.run(context, 1))
                    .hasMessage("Isolation " + Connection.TRANSACTION_SERIALIZABLE);

            assertThat(Items.inMain(context).ids()).containsExactly(20, 30);
        });
    }

    static class Blocks {
        @Bean
        Application shop(JdbcTemplate jdbc) {
            Items items = new Items(JdbcClient.create(jdbc));
            return Tasks.shop(Task.taking(Line.class)
                    .perform(line -> items.add(10))
                    .inNewTransaction(steps -> steps.perform(line -> items.add(20)))
                    .withoutTransaction(steps -> steps.perform(line -> items.add(30)))
                    .perform(line -> {
                        items.add(40);
                        ConnectionCallback<Integer> isolation = Connection::getTransactionIsolation;
                        throw new Refusal("Isolation " + jdbc.execute(isolation));
                    })
                    .named("add")
                    .isolation(Connection.TRANSACTION_SERIALIZABLE));
        }
    }

    @Test
    void aTaskHasItsOwnSubmittersContextsAndNobodyElses() {
        ThreadLocal<String> tenant = new ThreadLocal<>();
        TaskDecorator carryTenant = task -> {
            String submitters = tenant.get();
            return () -> {
                tenant.set(submitters);
                task.run();
            };
        };
        Application shop = Tasks.shop(Tasks.add(line -> {
            var user = SecurityContextHolder.getContext().getAuthentication();
            seen.add((user == null ? null : user.getName()) + " " + MDC.get("request") + " " + tenant.get());
        }));
        with(shop).withBean(TaskDecorator.class, () -> carryTenant).run(context -> {
            try (MDC.MDCCloseable unused = MDC.putCloseable("request", "r-1")) {
                SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken("teller", ""));
                tenant.set("north");
                Tasks.run(context, 1);
            } finally {
                SecurityContextHolder.clearContext();
                tenant.remove();
            }
            Tasks.run(context, 2);

            assertThat(seen).containsExactly("teller r-1 north", "null null null");
        });
    }

    record Birth(@Past LocalDate day) {}

    @Test
    void theApplicationsValidatorIsTheOneThatJudges() {
        Task<Birth, Birth> task = Task.taking(Birth.class).perform(birth -> {}).named("register");
        Validator longAgo = Validation.byDefaultProvider()
                .configure()
                .clockProvider(() -> Clock.fixed(Instant.EPOCH, ZoneOffset.UTC))
                .buildValidatorFactory()
                .getValidator();
        with(Application.named("shop").task(task, Access.anyUser()))
                .withBean(Validator.class, () -> longAgo)
                .run(context -> assertThatThrownBy(() -> context.getBean(Monitor.class)
                                .agent(Caller.named("teller"))
                                .run("shop", task, new Birth(LocalDate.of(2000, 1, 1))))
                        .isInstanceOfSatisfying(
                                TaskException.class,
                                e -> assertThat(e.reason()).isEqualTo(TaskException.Reason.INVALID)));
    }

    @Import(Stock.class)
    static class SlowShop {
        final CountDownLatch begun = new CountDownLatch(1);
        final CountDownLatch proceed = new CountDownLatch(1);

        @Bean
        Application shop(Stock stock) {
            return Tasks.shop(Tasks.add(line -> {
                if (line.id() == 1) {
                    begun.countDown();
                    proceed.await();
                    stock.add(line);
                }
            }));
        }
    }

    @Test
    void aRunningTaskFinishesBeforeItsBeansAndDatabasesClose() {
        Contexts.withTwoDatabases(directory)
                .withUserConfiguration(SlowShop.class)
                .run(context -> {
                    Monitor monitor = context.getBean(Monitor.class);
                    SlowShop shop = context.getBean(SlowShop.class);
                    CompletableFuture<Integer> running =
                            CompletableFuture.supplyAsync(() -> Tasks.run(monitor, 1), MonitorWiringTest::aside);
                    shop.begun.await();

                    CompletableFuture<Void> closing =
                            CompletableFuture.runAsync(context::close, MonitorWiringTest::aside);
                    await().atMost(1, TimeUnit.MINUTES)
                            .untilAsserted(() -> assertThatThrownBy(() -> Tasks.run(monitor, 0))
                                    .isInstanceOf(TaskException.class));
                    shop.proceed.countDown();

                    assertThat(running.get()).isEqualTo(1);
                    closing.get();
                });
    }

    private static void aside(Runnable work) {
        new Thread(work).start();
    }

    @Test
    void thereIsNoMonitorWithoutAnApplicationOrWhenItIsSwitchedOff() {
        Contexts.on(directory).run(context -> assertThat(context).hasNotFailed().doesNotHaveBean(Monitor.class));
        with(Tasks.idleShop())
                .withPropertyValues("maynard.monitor.enabled=false")
                .run(context -> assertThat(context).hasNotFailed().doesNotHaveBean(Management.class));
    }

    private ApplicationContextRunner with(Application application) {
        return Contexts.on(directory).withBean(Application.class, () -> application);
    }
}
