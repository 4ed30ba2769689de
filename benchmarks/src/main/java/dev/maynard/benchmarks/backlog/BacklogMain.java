package dev.maynard.benchmarks.backlog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.benchmarks.jvm.Child;
import dev.maynard.benchmarks.jvm.Messages;
import dev.maynard.dtm.TransactionService;
import dev.maynard.queue.QueueManager;
import dev.maynard.queue.RecoverableQueue;
import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.operations.QueueReport;
import jakarta.transaction.TransactionManager;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** The measured JVM. It opens one queue, says how long that took, and then answers each order with a number. */
public final class BacklogMain {
    static final int BODY_BYTES = 1024;
    private static final int BULK = 1000;

    private final TransactionManager transactions;
    private final QueueManager queues;
    private final RecoverableQueue queue;
    private final AtomicLong serial = new AtomicLong(System.nanoTime());

    /** What to do, to how many items, on how many threads. */
    record Order(Action action, int items, int threads) {}

    enum Action {
        /** Puts items in large transactions. */
        FILL,
        /** Puts items, each in a transaction of its own, and gives the rate. */
        PUT,
        /** Takes them in the same way. */
        TAKE,
        /** Gives the bytes in use after a collection. */
        HEAP,
        /** Holds the oldest item, takes all the others, and gives how many of those were sound. */
        DRAIN,
        DEPTH
    }

    private BacklogMain(Path directory) {
        TransactionService service =
                TransactionService.builder().logDirectory(directory).start();
        transactions = service.transactionManager();
        queues = QueueManager.builder(service).start();
        queue = queues.queue("backlog");
    }

    public static void main(String[] arguments) {
        Child.runThenHalt(() -> {
            long start = System.nanoTime();
            BacklogMain main = new BacklogMain(Path.of(arguments[0]));
            Messages.reply((System.nanoTime() - start) / 1e9);
            BufferedReader orders = new BufferedReader(new InputStreamReader(System.in, UTF_8));
            for (String line = orders.readLine(); line != null; line = orders.readLine()) {
                Messages.reply(main.obey(Messages.decode(line, Order.class)));
            }
        });
    }

    private double obey(Order order) throws Exception {
        return switch (order.action()) {
            case FILL -> fill(order.items());
            case PUT -> rate(order, () -> queue.put(nextItem()));
            case TAKE ->
                rate(order, () -> {
                    if (queue.take(Duration.ZERO).isEmpty()) throw new IllegalStateException("The queue ran dry.");
                });
            case HEAP -> heapInUse();
            case DRAIN -> drain();
            case DEPTH ->
                queues.operations().find(queue.name()).map(QueueReport::depth).orElse(0L);
        };
    }

    /** Each has a key of its own and a time to live, which is the most that an item can ask of the heap. */
    private Item nextItem() {
        long number = serial.incrementAndGet();
        return Item.of(ByteBuffer.allocate(BODY_BYTES)
                        .putLong(BODY_BYTES - Long.BYTES, number)
                        .array())
                .withKey(Long.toString(number))
                .withTimeToLive(Duration.ofDays(1));
    }

    private static boolean isSound(Delivery item) {
        long number = ByteBuffer.wrap(item.body()).getLong(BODY_BYTES - Long.BYTES);
        return item.key().equals(Optional.of(Long.toString(number)));
    }

    private int fill(int items) throws Exception {
        for (int left = items; left > 0; left -= BULK) {
            transactions.begin();
            for (int i = Math.min(left, BULK); i > 0; i--) queue.put(nextItem());
            transactions.commit();
        }
        return items;
    }

    private double rate(Order order, Runnable step) throws Exception {
        AtomicInteger left = new AtomicInteger(order.items());
        Callable<Boolean> worker = () -> {
            while (left.getAndDecrement() > 0) {
                transactions.begin();
                step.run();
                transactions.commit();
            }
            return true;
        };
        ExecutorService threads = Executors.newFixedThreadPool(order.threads());
        try {
            long start = System.nanoTime();
            for (Future<Boolean> done : threads.invokeAll(Collections.nCopies(order.threads(), worker))) done.get();
            return order.items() * 1e9 / (System.nanoTime() - start);
        } finally {
            threads.shutdown();
        }
    }

    private static long heapInUse() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    private int drain() throws Exception {
        queues.operations()
                .hold(queue.name(), queue.browse().findFirst().orElseThrow().id());
        int sound = 0;
        for (int taken = BULK; taken == BULK; ) {
            transactions.begin();
            for (taken = 0; taken < BULK; taken++) {
                Optional<Delivery> item = queue.take(Duration.ZERO);
                if (item.isEmpty()) break;
                if (isSound(item.get())) sound++;
            }
            transactions.commit();
        }
        return sound;
    }
}
