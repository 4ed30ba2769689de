package dev.maynard.spring;

import static dev.maynard.spring.fixture.Contexts.newH2;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.maynard.dtm.operations.Operations;
import dev.maynard.spring.fixture.Contexts;
import dev.maynard.spring.fixture.Intercepted;
import dev.maynard.spring.fixture.Items;
import dev.maynard.spring.fixture.Warnings;
import jakarta.annotation.PreDestroy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import javax.sql.XADataSource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionTemplate;

class ClosingTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final String mainUrl = newH2();
    private final String ledgerUrl = newH2();
    private final ExecutorService threads = Executors.newCachedThreadPool();

    @TempDir
    Path directory;

    @AfterEach
    void stopThreads() {
        threads.shutdownNow();
    }

    @Test
    void twentyRestartsUseOneLogAndLeaveNoThreadOrConnection() {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        Set<String> logs = new HashSet<>();
        IntStream.range(0, 20)
                .forEach(id -> runner().run(context -> {
                    Items.addToBoth(context, id);
                    logs.add(context.getBean(Operations.class).service().log().id());
                }));

        assertThat(logs).hasSize(1);
        assertThat(stored(ledgerUrl).ids()).hasSize(20);
        await().atMost(PATIENCE).untilAsserted(() -> {
            assertThat(Thread.getAllStackTraces().keySet())
                    .filteredOn(thread -> !before.contains(thread))
                    .noneMatch(thread -> thread.getName().contains("maynard"));
            assertThat(otherSessions(ledgerUrl)).isZero();
        });
    }

    @Test
    void contextsThatAreOpenAtOnceEachGetALogWithoutWaiting() {
        ApplicationContextRunner runner = runner().withPropertyValues("maynard.log.lock-wait=1h");

        List<String> warnings = Warnings.during(() -> runner.run(first -> runner.run(second -> runner.run(third -> {
            Items.addToBoth(first, 1);
            Items.addToBoth(second, 2);
            Items.addToBoth(third, 3);
        }))));
        runner.run(later -> Items.addToBoth(later, 4));

        assertThat(stored(ledgerUrl).ids()).containsExactly(1, 2, 3, 4);
        assertThat(warnings).hasSize(2);
        assertThat(warnings.get(1)).contains(directory.resolve("log/context-3").toString());
    }

    @Test
    void aPausedContextWorksWhenItIsRestarted() {
        runner().run(context -> {
            context.pause();
            context.restart();
            Items.addToBoth(context, 1);
            context.stop();
            context.start();
            Items.addToBoth(context, 2);
        });

        assertThat(stored(ledgerUrl).ids()).containsExactly(1, 2);
    }

    static class Books {
        private final JdbcClient main;
        private final JdbcClient ledger;

        Books(JdbcClient main, @Qualifier("ledger") JdbcClient ledger) {
            this.main = main;
            this.ledger = ledger;
        }

        @Transactional
        public void add(int id) {
            new Items(main).add(id);
            new Items(ledger).add(id);
        }
    }

    record LastWords(Books books) {
        @PreDestroy
        void write() {
            books.add(1);
        }
    }

    @Test
    void aDestroyMethodCanRunTheContextsFirstTransaction() {
        runner().withUserConfiguration(LastWords.class, Books.class)
                .run(context -> assertThat(context).hasNotFailed());

        assertThat(stored(mainUrl).ids()).containsExactly(1);
        assertThat(stored(ledgerUrl).ids()).containsExactly(1);
    }

    /** Stands for a container or an embedded server, which goes away when its bean is destroyed. */
    record OwnedDatabase(String getJdbcUrl, String getUsername, String getPassword, AtomicInteger sessionsAtClose)
            implements JdbcConnectionDetails, AutoCloseable {
        @Override
        public void close() {
            sessionsAtClose.set(otherSessions(getJdbcUrl));
        }
    }

    static class LedgerOnly extends Books {
        LedgerOnly(@Qualifier("ledger") JdbcClient ledger) {
            super(ledger, ledger);
        }

        @Override
        @Transactional
        public void add(int id) {
            new Items(super.ledger).add(id);
        }
    }

    @Test
    void aBeanThatOwnsADatabaseOutlivesItsPoolAndCutsNoDestroyMethodShort() {
        AtomicInteger sessions = new AtomicInteger(-1);
        runner().withUserConfiguration(LastWords.class, LedgerOnly.class)
                // With no script to run, the main database is made after those two, and so destroyed before them.
                .withPropertyValues("spring.sql.init.mode=never")
                .withBean(
                        JdbcConnectionDetails.class,
                        () -> new OwnedDatabase(mainUrl, "sa", "", sessions),
                        definition -> definition.setLazyInit(true))
                .run(context -> Items.inMain(context).add(7));

        assertThat(sessions).hasValue(0);
        assertThat(stored(ledgerUrl).ids()).containsExactly(1);
    }

    @Test
    void closingStopsIntakeFinishesDecidedWorkAndRollsBackTheRest() {
        CountDownLatch underWay = new CountDownLatch(2);
        CountDownLatch goOn = new CountDownLatch(1);
        Runnable pause = () -> {
            underWay.countDown();
            await().atMost(PATIENCE).until(() -> goOn.getCount() == 0);
        };
        XADataSource slow = Intercepted.h2(mainUrl, commit -> {
            pause.run();
            return commit.proceed();
        });
        runner().withBean(XADataSource.class, () -> slow)
                .withPropertyValues("maynard.shutdown-grace=2m")
                .run(context -> {
                    TransactionTemplate template = context.getBean(TransactionTemplate.class);
                    Future<?> decided = threads.submit(() -> Items.addToBoth(context, 1));
                    Future<?> undecided = threads.submit(() -> Items.addToBoth(context, 2, pause));
                    assertThat(underWay.await(1, TimeUnit.MINUTES)).isTrue();

                    Future<?> closing = threads.submit(context::close);
                    await().atMost(PATIENCE).until(() -> !commits(template, () -> {}));
                    assertThat(closing).isNotDone();
                    goOn.countDown();

                    assertThat(decided).succeedsWithin(PATIENCE);
                    assertThat(undecided)
                            .failsWithin(PATIENCE)
                            .withThrowableThat()
                            .withCauseInstanceOf(TransactionException.class);
                    assertThat(closing).succeedsWithin(PATIENCE);
                });

        assertThat(stored(mainUrl).ids()).containsExactly(1);
        assertThat(stored(ledgerUrl).ids()).containsExactly(1);
    }

    @Test
    void afterClosingUnderLoadEachDatabaseHoldsJustWhatCallersWereToldHadCommitted() {
        Set<Integer> acknowledged = ConcurrentHashMap.newKeySet();
        AtomicInteger ids = new AtomicInteger();
        runner().withUserConfiguration(Books.class).run(context -> {
            Books books = context.getBean(Books.class);
            TransactionTemplate template = context.getBean(TransactionTemplate.class);
            Runnable work = () -> {
                for (int id = ids.incrementAndGet(); ; id = ids.incrementAndGet()) {
                    int next = id;
                    if (!commits(template, () -> books.add(next))) return;
                    acknowledged.add(id);
                }
            };
            List<? extends Future<?>> workers =
                    IntStream.range(0, 8).mapToObj(i -> threads.submit(work)).toList();
            await().atMost(PATIENCE).until(() -> acknowledged.size() > 100);

            context.close();
            workers.forEach(worker -> assertThat(worker).succeedsWithin(PATIENCE));
        });

        assertThat(stored(mainUrl).ids()).containsExactlyInAnyOrderElementsOf(acknowledged);
        assertThat(stored(ledgerUrl).ids()).containsExactlyInAnyOrderElementsOf(acknowledged);
    }

    @Test
    void anIdleCloseWaitsForNoTimer() {
        runner().withPropertyValues("maynard.shutdown-grace=1h", "maynard.recovery-interval=1h")
                .run(context -> {
                    Items.addToBoth(context, 1);
                    assertThat(threads.submit(context::close)).succeedsWithin(PATIENCE);
                });
    }

    private ApplicationContextRunner runner() {
        return Contexts.on(directory)
                .withPropertyValues("spring.datasource.url=" + mainUrl, "maynard.datasources.ledger.url=" + ledgerUrl)
                .withPropertyValues("spring.datasource.username=sa", "maynard.datasources.ledger.username=sa");
    }

    private static boolean commits(TransactionTemplate template, Runnable work) {
        try {
            template.executeWithoutResult(status -> work.run());
            return true;
        } catch (RuntimeException refused) {
            return false;
        }
    }

    private static Items stored(String url) {
        return new Items(JdbcClient.create(new DriverManagerDataSource(url, "sa", "")));
    }

    private static int otherSessions(String url) {
        return stored(url)
                .jdbc()
                .sql("select count(*) - 1 from information_schema.sessions")
                .query(Integer.class)
                .single();
    }
}
