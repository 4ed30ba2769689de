package dev.maynard.testkit.simulator.queues;

import dev.maynard.dtm.internal.Engine;
import dev.maynard.dtm.internal.Settings;
import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.dtm.internal.environment.Environment;
import dev.maynard.log.internal.store.LogStore;
import dev.maynard.queue.internal.engine.MemoryLimits;
import dev.maynard.queue.internal.engine.QueueEngine;
import dev.maynard.queue.internal.engine.Selection;
import dev.maynard.queue.internal.xa.QueueResource;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.item.QueuedItem.Failure;
import dev.maynard.queue.item.QueuedItem.State;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueReport;
import dev.maynard.queue.operations.QueueSettings;
import dev.maynard.testkit.simulator.chance.Fate;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One process: the production coordinator and queues in one store, with a list in place of their threads. */
final class QueueNode implements Clock {
    /** So small that a transaction of a few items writes them early. */
    private static final MemoryLimits LIMITS = new MemoryLimits(10_000, 150);

    /** So many puts are surely over that limit. */
    static final int PUTS_WRITTEN_EARLY = 4;

    private static final Duration SCAN_INTERVAL = Duration.ofMillis(100);

    final Engine coordinator;
    final QueueResource resource;
    final Ledger.Pool ledger;

    private final Fate fate;
    private final Deque<Runnable> background = new ArrayDeque<>();
    boolean alive = true;

    QueueNode(Fate fate, LogStore store, Ledger database) throws IOException {
        this.fate = fate;
        this.coordinator = new Engine(
                store,
                new Environment(this, fate.newRandom(), background::add, task -> {}),
                new Settings("node", Duration.ofDays(365), SCAN_INTERVAL, Duration.ZERO, false));
        this.resource =
                new QueueResource(QueueSettings.DEFAULTS.withMaxDeliveries(Standing.MAX_DELIVERIES), LIMITS, () -> {});
        this.ledger = database.new Pool(() -> alive);
        coordinator.register(resource);
        coordinator.register(ledger);
    }

    QueueEngine queues() {
        return resource.engine();
    }

    void defineQueues() {
        QueueOperations operator = queues().operations();
        if (!operator.sets().isEmpty()) return;
        operator.create(Standing.ERRORS);
        operator.configure(Standing.SLOW, settings -> settings.withKeepsExpired(true));
        operator.defineSet(QueueModel.SET_NAME, QueueModel.SET);
    }

    /** Does what the coordinator's threads would. */
    void coordinate() {
        coordinator.tick();
        while (alive && !background.isEmpty()) background.remove().run();
    }

    /** Every item, by the name that the model gives it. */
    Map<String, QueuedItem> browse() {
        Map<String, QueuedItem> shown = new HashMap<>();
        for (QueueReport queue : queues().operations().list()) {
            List<QueuedItem> items =
                    queues().browse(queue.name(), Selection.OLDEST).toList();
            long ready =
                    items.stream().filter(item -> item.state() == State.READY).count();
            if (queue.depth() != items.size() || queue.ready() != ready)
                fate.violated(queue + " differs from " + items);
            for (QueuedItem item : items) {
                String home = item.failure().map(Failure::queue).orElse(item.queue());
                if (shown.put(ModelItem.nameOf(item.text(), home), item) != null)
                    fate.violated(item.text() + " is there twice.");
            }
        }
        return shown;
    }

    @Override
    public long nanos() {
        return fate.nanos();
    }

    @Override
    public long epochMillis() {
        return fate.nanos() / 1_000_000;
    }
}
