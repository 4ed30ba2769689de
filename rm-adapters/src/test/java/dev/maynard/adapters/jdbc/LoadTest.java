package dev.maynard.adapters.jdbc;

import static dev.maynard.adapters.jdbc.Sql.insert;
import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.dtm.TransactionService;
import dev.maynard.dtm.outcome.OutcomeUnknownException;
import dev.maynard.testkit.junit.Skip;
import dev.maynard.testkit.process.JavaProcess;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.SystemException;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MonitorInfo;
import java.lang.management.ThreadInfo;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LoadTest extends DatabaseTest {
    private static final long SEED = 1_991;

    private final AtomicInteger next = new AtomicInteger();
    private final Set<Integer> committed = ConcurrentHashMap.newKeySet();

    /** Runs one transaction, and returns what it threw. Any failure but a rollback fails the test. */
    private Exception tryOne() throws Exception {
        int id = next.incrementAndGet();
        try {
            begin(id, orders, ledger);
            manager.commit();
            committed.add(id);
            return null;
        } catch (SQLException | RollbackException e) {
            if (manager.getStatus() != Status.STATUS_NO_TRANSACTION) manager.rollback();
            return e;
        }
    }

    private void assertDataMatchesWhatCallersWereTold() {
        assertThat(ordersDb.prepared() + ledgerDb.prepared()).isZero();
        assertThat(ordersDb.ids())
                .isEqualTo(committed.stream().sorted().toList())
                .isEqualTo(ledgerDb.ids());
    }

    @ParameterizedTest
    @CsvSource({"POSTGRES,true", "POSTGRES,false", "MARIADB,true", "H2,true"})
    void closingUnderLoadLeavesNothingInDoubt(Kind kind, boolean wholeService) throws Exception {
        open(kind, builder -> builder.maxPoolSize(8));
        Future<?> load = threads.submit(() -> {
            inParallel(16, () -> {
                try {
                    while (tryOne() == null) assertThat(committed).isNotEmpty();
                } catch (SystemException | IllegalStateException intakeStopped) {
                    assertThat(intakeStopped).isNotInstanceOf(OutcomeUnknownException.class);
                }
                return null;
            });
            return null;
        });
        eventually().until(() -> committed.size() >= 200 || load.isDone());
        if (wholeService) service.close();
        else ledger.close();
        load.get();

        assertThat(committed).hasSizeGreaterThanOrEqualTo(200);
        assertDataMatchesWhatCallersWereTold();
        eventually().until(() -> ledgerTap.opened.get() == ledgerTap.closed.get());
    }

    @Test
    void interruptsNeverSplitATransactionOrHarmOtherThreads() throws Exception {
        open(Kind.POSTGRES, builder -> builder.maxPoolSize(8));
        System.out.println("seed " + SEED);
        List<Thread> victims = new CopyOnWriteArrayList<>();
        AtomicInteger roles = new AtomicInteger();
        AtomicInteger flagsSeen = new AtomicInteger();
        Future<?> interrupter = threads.submit(() -> {
            for (Random random = new Random(SEED); ; Thread.sleep(2)) {
                if (!victims.isEmpty())
                    victims.get(random.nextInt(victims.size())).interrupt();
                if (next.get() >= 1_000) return null;
            }
        });
        inParallel(32, () -> {
            boolean victim = roles.getAndIncrement() % 2 == 0;
            if (victim) victims.add(Thread.currentThread());
            while (next.get() < 1_000) {
                if (tryOne() != null) {
                    assertThat(victim && Thread.currentThread().isInterrupted())
                            .as("only an interrupted thread fails, and it keeps its flag")
                            .isTrue();
                }
                if (Thread.interrupted()) flagsSeen.incrementAndGet();
            }
            return null;
        });
        interrupter.get();

        assertThat(flagsSeen).hasPositiveValue();
        assertDataMatchesWhatCallersWereTold();
        assertThat(orders.pool().active() + ledger.pool().active()).isZero();
    }

    /** Newer JDKs no longer pin a virtual thread inside a monitor, so this looks for the monitors themselves. */
    @Test
    void noMonitorOfOursIsHeldDuringACallToTheDriver() throws Exception {
        Set<String> held = ConcurrentHashMap.newKeySet();
        Tap.Listener inspector = event -> {
            long[] self = {Thread.currentThread().getId()};
            ThreadInfo thread = ManagementFactory.getThreadMXBean().getThreadInfo(self, true, false)[0];
            for (MonitorInfo monitor : thread.getLockedMonitors()) {
                String where = String.valueOf(monitor.getLockedStackFrame());
                if (where.contains("dev.maynard")) held.add(event + " inside " + where);
            }
        };
        ordersTap.listener = inspector;
        ledgerTap.listener = inspector;
        openWithLastResource(Kind.POSTGRES);
        commit(1, orders, ledger);
        begin(2, orders, ledger);
        manager.rollback();
        insert(3, orders, ledger);
        service.close();

        assertThat(held).isEmpty();
    }

    @Test
    void tenThousandVirtualThreadsFinishOnTwoCarriers() throws Exception {
        Optional<Path> java = javaWithVirtualThreads();
        Skip.unless(
                java.isPresent(),
                "10,000 virtual threads finish on two carriers",
                "Install Java 21 or later beside " + System.getProperty("java.home") + ", or build with it.");
        createDatabases(Kind.POSTGRES);
        service.close();
        List<String> twoCarriers = List.of(
                "-XX:TieredStopAtLevel=1",
                "-Djdk.virtualThreadScheduler.parallelism=2",
                "-Djdk.virtualThreadScheduler.maxPoolSize=2");

        try (JavaProcess node = JavaProcess.start(
                java.get(),
                twoCarriers,
                VirtualThreads.class,
                directory.resolve("log").toString(),
                ordersDb.url(),
                ledgerDb.url())) {
            node.awaitLine("all committed", Duration.ofMinutes(4));
        }
        assertThat(ordersDb.ids()).hasSize(10_000).isEqualTo(ledgerDb.ids());
    }

    private static Optional<Path> javaWithVirtualThreads() throws IOException {
        Path home = Path.of(System.getProperty("java.home"));
        if (Runtime.version().feature() >= 21) return Optional.of(home);
        try (Stream<Path> siblings = Files.list(home.getParent())) {
            for (Path other : siblings.sorted().toList()) {
                Path release = other.resolve("release");
                if (Files.isReadable(release)
                        && Files.readString(release).matches("(?s).*JAVA_VERSION=\"(2[1-9]|[3-9]\\d).*")) {
                    return Optional.of(other);
                }
            }
        }
        return Optional.empty();
    }

    static final class VirtualThreads {
        private VirtualThreads() {}

        public static void main(String[] arguments) throws Exception {
            Duration patience = Duration.ofMinutes(4);
            try (TransactionService service = TransactionService.builder()
                    .nodeName("node")
                    .logDirectory(Path.of(arguments[0]))
                    .defaultTimeout(patience)
                    .start()) {
                DataSource[] sources = new DataSource[2];
                for (int i = 0; i < 2; i++) {
                    sources[i] = EnlistingDataSource.builder(service, "db" + i, new TestDatabase(arguments[i + 1]).xa())
                            .maxPoolSize(16)
                            .maxWait(patience)
                            .build();
                }
                var virtual = (ExecutorService) Executors.class
                        .getMethod("newVirtualThreadPerTaskExecutor")
                        .invoke(null);
                List<Callable<Integer>> transactions = IntStream.range(0, 10_000)
                        .<Callable<Integer>>mapToObj(id -> () -> {
                            service.transactionManager().begin();
                            insert(id, sources);
                            service.transactionManager().commit();
                            return id;
                        })
                        .toList();
                for (Future<Integer> result : virtual.invokeAll(transactions)) result.get();
            }
            System.out.println("all committed");
        }
    }
}
