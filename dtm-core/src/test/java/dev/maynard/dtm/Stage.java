package dev.maynard.dtm;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.dtm.internal.Engine;
import dev.maynard.dtm.internal.Settings;
import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.dtm.internal.environment.Environment;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.operations.TransactionReport;
import dev.maynard.dtm.outcome.OutcomeUnknownException;
import dev.maynard.dtm.resource.ResourceManager;
import dev.maynard.log.internal.directory.DirectoryStore;
import dev.maynard.testkit.scripted.ScriptedResource;
import dev.maynard.testkit.scripted.Story;
import jakarta.transaction.TransactionManager;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import javax.transaction.xa.XAResource;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A service on a real log, where time passes and background work runs only when the test says so. */
abstract class Stage {
    static final Duration TIMEOUT = Duration.ofSeconds(60);

    @TempDir
    Path directory;

    final Story story = new Story();
    final AtomicLong nanos = new AtomicLong();
    final Clock clock = new Clock() {
        @Override
        public long nanos() {
            return nanos.get();
        }

        @Override
        public long epochMillis() {
            return 1_700_000_000_000L + nanos.get() / 1_000_000;
        }
    };
    private final Random random = new Random(1);
    private Queue<Runnable> background;

    Executor helpers = Runnable::run;
    RecordingStore store;
    Engine engine;
    TransactionManager manager;
    Operations operations;

    @BeforeEach
    final void start() throws IOException {
        background = new ConcurrentLinkedQueue<>();
        store = new RecordingStore(DirectoryStore.open(directory, "stage", Duration.ZERO), story);
        engine = new Engine(
                store,
                new Environment(clock, random, background::add, task -> helpers.execute(task)),
                new Settings("stage", TIMEOUT, Duration.ofSeconds(5), Duration.ZERO, true));
        manager = engine.transactions();
        operations = engine.operations();
    }

    /** Ends the service with no chance to finish anything. */
    @AfterEach
    final void crash() throws IOException {
        store.close();
    }

    void restartWith(ResourceManager... resources) throws IOException {
        crash();
        start();
        story.clear();
        for (ResourceManager resource : resources) engine.register(resource);
        runBackground();
    }

    void runBackground() {
        for (Runnable task; (task = background.poll()) != null; ) task.run();
    }

    /** Lets time pass, in the real service's ticks or coarser ones. */
    void elapse(Duration time) {
        long step = Math.max(25_000_000, time.toNanos() / 200);
        for (long left = time.toNanos(); left > 0; left -= step) {
            nanos.addAndGet(Math.min(step, left));
            engine.tick();
            runBackground();
        }
    }

    ScriptedResource resource(String name) {
        return new ScriptedResource(name, story);
    }

    NamedResource registered(String name) {
        NamedResource resource = new NamedResource(resource(name));
        engine.register(resource);
        runBackground();
        return resource;
    }

    void begin(XAResource... resources) throws Exception {
        manager.begin();
        for (XAResource resource : resources) manager.getTransaction().enlistResource(resource);
    }

    void commit(XAResource... resources) throws Exception {
        begin(resources);
        manager.commit();
    }

    /** Leaves prepared branches with no commit record, as a crash before the decision does. Restart afterwards. */
    void orphan(NamedResource first, NamedResource second) throws Exception {
        store.failNextForce(RecordingStore.Fault.UNKNOWN_AND_LOST);
        store.refusesToOpen = true;
        assertThatThrownBy(() -> commit(first.branch(), second.branch())).isInstanceOf(OutcomeUnknownException.class);
    }

    /** Commits, with the second resource going down before it hears the decision. */
    void strand(NamedResource first, NamedResource second) throws Exception {
        first.server.once(ScriptedResource.Call.COMMIT, xid -> second.server.setDown(true));
        commit(first.branch(), second.branch());
    }

    List<String> story() {
        return story.lines();
    }

    TransactionReport onlyTransaction() {
        List<TransactionReport> all = operations.transactions();
        if (all.size() != 1) throw new AssertionError("Expected one transaction, and found " + all);
        return all.get(0);
    }

    /** The log's live records, less the one that lists its openings. */
    long recordsInLog() throws IOException {
        store.current.flush();
        return store.current.statistics().liveRecords() - 1;
    }
}
