package dev.maynard.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.maynard.dtm.TransactionService;
import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueueException.Reason;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueReport;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A real service and its queues in a folder, for tests that use them as an application does. */
@Timeout(120)
abstract class QueueStage {
    static final Duration NO_WAIT = Duration.ZERO;
    static final Duration LONG = Duration.ofSeconds(60);

    @TempDir
    Path directory;

    TransactionService service;
    TransactionManager transactions;
    QueueManager queues;
    QueueOperations operator;
    RecoverableQueue orders;
    final ExecutorService threads = Executors.newCachedThreadPool();

    /** Work that may throw. */
    interface Step {
        void run() throws Exception;
    }

    @BeforeEach
    void start() {
        service = TransactionService.builder().logDirectory(directory).start();
        transactions = service.transactionManager();
        queues = QueueManager.builder(service).start();
        operator = queues.operations();
        orders = queues.queue("orders");
    }

    @AfterEach
    void stop() {
        service.close();
        threads.shutdownNow();
    }

    void restart() {
        service.close();
        start();
    }

    void committed(Step step) throws Exception {
        transactions.begin();
        step.run();
        transactions.commit();
    }

    void rolledBack(Step step) throws Exception {
        transactions.begin();
        step.run();
        transactions.rollback();
    }

    /** Runs a step in a transaction that stays open, and that the thread leaves. */
    Transaction leftOpen(Step step) throws Exception {
        transactions.begin();
        step.run();
        return transactions.suspend();
    }

    void put(String... texts) {
        for (String text : texts) orders.put(Item.of(text));
    }

    Delivery take() {
        return orders.take(NO_WAIT).orElseThrow();
    }

    List<String> texts(String queue) {
        return queues.queue(queue).browse().map(QueuedItem::text).toList();
    }

    QueuedItem only(String queue) {
        List<QueuedItem> items = queues.queue(queue).browse().toList();
        assertThat(items).hasSize(1);
        return items.get(0);
    }

    QueueReport report(String queue) {
        return operator.find(queue).orElseThrow();
    }

    /** Starts a take on another thread, and returns once it waits. */
    <T> Future<T> waiting(String queue, Callable<T> take) {
        int before = operator.find(queue).map(QueueReport::consumers).orElse(0);
        Future<T> result = threads.submit(take);
        until(() -> operator.find(queue).map(QueueReport::consumers).orElse(0) > before);
        return result;
    }

    static void until(Callable<Boolean> condition) {
        await().pollInterval(Duration.ofMillis(2)).atMost(LONG).until(condition);
    }

    static List<String> drain(Supplier<Optional<Delivery>> take) {
        return Stream.generate(take)
                .takeWhile(Optional::isPresent)
                .map(item -> item.get().text())
                .toList();
    }

    static void assertRefused(Reason reason, String words, ThrowingCallable call) {
        assertThatThrownBy(call)
                .hasMessageContaining(words)
                .isInstanceOfSatisfying(
                        QueueException.class, e -> assertThat(e.reason()).isEqualTo(reason));
    }
}
