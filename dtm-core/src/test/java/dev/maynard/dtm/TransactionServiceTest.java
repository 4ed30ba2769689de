package dev.maynard.dtm;

import static dev.maynard.testkit.scripted.ScriptedResource.Call.COMMIT;
import static dev.maynard.testkit.scripted.ScriptedResource.Call.END;
import static dev.maynard.testkit.scripted.ScriptedResource.Call.RECOVER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.maynard.dtm.resource.Registration;
import dev.maynard.log.CorruptLogException;
import dev.maynard.log.StoreInUseException;
import dev.maynard.testkit.process.JavaProcess;
import dev.maynard.testkit.scripted.ScriptedResource;
import dev.maynard.testkit.scripted.ScriptedResource.Fate;
import dev.maynard.testkit.scripted.Story;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The whole service, with real threads and the real clock. */
class TransactionServiceTest {
    @TempDir
    Path directory;

    private final Story story = new Story();

    @Test
    void aSecondProcessIsToldThePathAndTheHolderAndStartsOnceTheFirstIsKilled() {
        try (JavaProcess first = JavaProcess.start(Holder.class, directory.toString())) {
            first.awaitLine("holding");

            assertThatThrownBy(
                            () -> builder().logLockWait(Duration.ofMillis(100)).start())
                    .hasMessageContainingAll(directory.toString(), "first-node (process " + first.pid() + ")")
                    .cause()
                    .isInstanceOfSatisfying(
                            StoreInUseException.class,
                            e -> assertThat(e.heldByThisProcess()).isFalse());

            first.kill();
            builder().start().close();
        }
    }

    @Test
    void aRefusedAttemptFromTheSameProcessDoesNotUnlockTheDirectory() {
        try (TransactionService holder = builder().start()) {
            assertThatThrownBy(() -> builder().logLockWait(Duration.ZERO).start())
                    .cause()
                    .isInstanceOfSatisfying(
                            StoreInUseException.class,
                            e -> assertThat(e.heldByThisProcess()).isTrue());

            try (JavaProcess other = JavaProcess.start(Holder.class, directory.toString())) {
                assertThat(other.awaitLine(""))
                        .contains(
                                "is in use by " + holder.operations().service().nodeName());
            }
        }
    }

    static final class Holder {
        public static void main(String[] arguments) throws IOException {
            try (TransactionService service = TransactionService.builder()
                    .nodeName("first-node")
                    .logDirectory(Path.of(arguments[0]))
                    .logLockWait(Duration.ZERO)
                    .start()) {
                System.out.println(
                        "holding " + service.operations().service().log().id());
                System.out.println(System.in.read());
            } catch (UncheckedIOException e) {
                System.out.println(e.getMessage());
            }
        }
    }

    @Test
    void badSettingsAreRefusedByName() throws IOException {
        Path file = Files.writeString(directory.resolve("file"), "");

        assertThatThrownBy(() -> builder().logDirectory(file).start()).hasMessageContaining(file.toString());
        assertThatThrownBy(() -> TransactionService.builder().start()).hasMessageContaining("logDirectory");
        assertThatThrownBy(() -> builder().defaultTimeout(Duration.ZERO)).hasMessageContaining("default timeout");
        assertThatThrownBy(() -> builder().nodeName(" ")).hasMessageContaining("node name");
    }

    @Test
    void aCorruptLogIsRefusedAndTheDirectoryIsLetGo() throws IOException {
        builder().start().close();
        Files.writeString(directory.resolve("transactions.log/manifest"), "not a manifest at all");

        for (int attempt = 0; attempt < 2; attempt++) {
            assertThatThrownBy(() -> builder().logLockWait(Duration.ZERO).start())
                    .hasCauseInstanceOf(CorruptLogException.class);
        }
    }

    @Test
    void randomInterruptsAmong32CommittersFailNobodyAndAreKept() throws Exception {
        long seed = Long.getLong("seed", 32);
        System.out.println("Seed " + seed);
        ScriptedResource orders = new ScriptedResource("orders", story);
        ScriptedResource ledger = new ScriptedResource("ledger", story);
        try (TransactionService service = builder().start()) {
            List<FutureTask<Integer>> tasks = new ArrayList<>();
            List<Thread> threads = new ArrayList<>();
            for (int i = 0; i < 32; i++) {
                tasks.add(new FutureTask<>(() -> {
                    int interrupts = 0;
                    for (int n = 0; n < 200; n++) {
                        boolean before = Thread.currentThread().isInterrupted();
                        commit(service, orders, ledger);
                        if (before) assertThat(Thread.interrupted()).isTrue();
                        if (before) interrupts++;
                    }
                    return interrupts;
                }));
                threads.add(new Thread(tasks.get(i)));
            }
            threads.forEach(Thread::start);
            Random random = new Random(seed);
            while (threads.stream().anyMatch(Thread::isAlive)) {
                threads.get(random.nextInt(32)).interrupt();
                LockSupport.parkNanos(50_000);
            }
            int interrupts = 0;
            for (FutureTask<Integer> task : tasks) interrupts += task.get();
            assertThat(interrupts).isPositive();
        }
        assertThat(orders.fates()).hasSize(6400).containsOnly(Fate.COMMITTED);
        assertThat(ledger.fates()).hasSize(6400).containsOnly(Fate.COMMITTED);
    }

    @Test
    void constantScansDisturbNoCommit() throws Exception {
        NamedResource orders = new NamedResource(new ScriptedResource("orders", story));
        NamedResource ledger = new NamedResource(new ScriptedResource("ledger", story));
        AtomicInteger scans = new AtomicInteger();
        ledger.server.always(RECOVER, none -> scans.incrementAndGet());
        try (TransactionService service =
                builder().recoveryInterval(Duration.ofMillis(1)).start()) {
            service.register(orders);
            service.register(ledger);

            while (scans.get() < 300) commit(service, orders.branch(), ledger.branch());

            assertThat(service.operations().transactions()).isEmpty();
        }
        assertThat(story.lines()).noneMatch(line -> line.contains("rollback") || line.contains("no such"));
    }

    @Test
    void aHungResourceHoldsUpNeitherAnothersRecoveryNorATimeout() throws Exception {
        CountDownLatch never = new CountDownLatch(1);
        NamedResource hung = new NamedResource(new ScriptedResource("hung", story));
        hung.server.always(RECOVER, none -> never.await()).always(END, xid -> never.await());
        NamedResource ledger = new NamedResource(new ScriptedResource("ledger", story));
        ledger.server.failing(COMMIT, XAException.XAER_RMFAIL);
        try (TransactionService service = builder().start()) {
            service.register(hung);
            service.register(ledger);
            commit(service, new ScriptedResource("orders", story), ledger.branch());

            TransactionManager manager = service.transactionManager();
            manager.setTransactionTimeout(1);
            manager.begin();
            manager.getTransaction().enlistResource(hung.branch());
            manager.getTransaction().enlistResource(ledger.branch());

            await().atMost(Duration.ofMinutes(1))
                    .until(() -> ledger.server.fates().equals(List.of(Fate.COMMITTED, Fate.ROLLED_BACK)));
            assertThat(service.operations().recover(Duration.ofMillis(50))).isFalse();
            never.countDown();
            assertThat(service.operations().recover(Duration.ofMinutes(1))).isTrue();
        }
    }

    @Test
    void closingStopsIntakeFinishesDecidedWorkRollsBackTheRestAndOnlyThenClosesResources() throws Exception {
        NamedResource ledger = new NamedResource(new ScriptedResource("ledger", story));
        ledger.onServiceClosed = () -> story.add("ledger closed");
        CountDownLatch decided = new CountDownLatch(1);
        ledger.server.once(COMMIT, xid -> {
            decided.countDown();
            await().atMost(Duration.ofMinutes(1)).until(() -> story.lines().contains("idle rollback"));
        });
        TransactionService service = builder().start();
        service.register(ledger);
        TransactionManager manager = service.transactionManager();
        manager.begin();
        manager.getTransaction().enlistResource(new ScriptedResource("idle", story));
        FutureTask<Object> committer = new FutureTask<>(() -> {
            commit(service, new ScriptedResource("orders", story), ledger.branch());
            return null;
        });
        new Thread(committer).start();
        decided.await();

        service.close();

        committer.get();
        assertThat(story.lines()).endsWith("idle rollback", "ledger commit", "ledger closed");
        assertThatThrownBy(manager::commit)
                .isInstanceOf(RollbackException.class)
                .hasMessageContaining("shutting down");
        assertThatThrownBy(manager::begin).isInstanceOf(SystemException.class).hasMessageContaining("shutting down");
    }

    @Test
    void closingARegistrationRollsBackOnlyThatResourcesWorkAndFreesItsName() throws Exception {
        NamedResource ledger = new NamedResource(new ScriptedResource("ledger", story));
        try (TransactionService service = builder().start()) {
            Registration registration = service.register(ledger);
            TransactionManager manager = service.transactionManager();
            manager.begin();
            manager.getTransaction().enlistResource(ledger.branch());
            Transaction user = manager.suspend();
            manager.begin();

            registration.close();

            assertThat(user.getStatus()).isEqualTo(Status.STATUS_ROLLEDBACK);
            manager.commit();
            service.register(ledger);
        }
    }

    private TransactionService.Builder builder() {
        return TransactionService.builder().nodeName("this-node").logDirectory(directory);
    }

    static void commit(TransactionService service, XAResource... resources) throws Exception {
        TransactionManager manager = service.transactionManager();
        manager.begin();
        for (XAResource resource : resources) manager.getTransaction().enlistResource(resource);
        manager.commit();
    }
}
