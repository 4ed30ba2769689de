package dev.maynard.queue.internal.engine;

import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.log.internal.directory.DirectoryStore;
import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueReport;
import dev.maynard.queue.operations.QueueSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** The engine alone, on a clock and a disk that the test controls. */
abstract class EngineStage implements Clock {
    static final String QUEUE = "orders";
    static final int SEGMENT_BYTES = 64 * 1024;

    @TempDir
    Path directory;

    SmallDisk disk;
    DirectoryStore store;
    QueueEngine engine;
    QueueOperations operator;
    MemoryLimits limits = MemoryLimits.ofThisHeap();
    volatile Tripwire tripwire = method -> {};
    final AtomicLong millis = new AtomicLong(1_700_000_000_000L);
    private final AtomicLong elapsedMillis = new AtomicLong();

    @BeforeEach
    void openStore() throws IOException {
        disk = new SmallDisk(directory);
        store = DirectoryStore.open(disk, directory, "test", Duration.ZERO, new Random(1), SEGMENT_BYTES);
        restart();
    }

    @AfterEach
    void closeStore() throws IOException {
        store.close();
    }

    /** Opening the log fences the last engine, which loses what a killed one would. */
    void restart() throws IOException {
        Tripwire current = method -> tripwire.after(method);
        engine = new QueueEngine(
                () -> current.around(store).open(QueueEngine.LOG_NAME), this, QueueSettings.DEFAULTS, limits, () -> {});
        operator = engine.operations();
    }

    void pass(long time) {
        millis.addAndGet(time);
        elapsedMillis.addAndGet(time);
    }

    Optional<Delivery> take(UnitOfWork unit) {
        return unit.take(QUEUE, Selection.BY_PRIORITY, Duration.ZERO, new Cancellation());
    }

    Optional<Delivery> takeAlone() {
        return engine.takeAlone(QUEUE, Selection.BY_PRIORITY, Duration.ZERO, new Cancellation());
    }

    List<QueuedItem> items(String queue) {
        return engine.browse(queue, Selection.OLDEST).toList();
    }

    QueueReport report() {
        return operator.find(QUEUE).orElseThrow();
    }

    @Override
    public long nanos() {
        return elapsedMillis.get() * 1_000_000;
    }

    @Override
    public long epochMillis() {
        return millis.get();
    }
}
