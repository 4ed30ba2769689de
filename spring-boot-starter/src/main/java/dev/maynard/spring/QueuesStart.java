package dev.maynard.spring;

import static java.util.Objects.requireNonNullElse;

import dev.maynard.dtm.TransactionService;
import dev.maynard.queue.QueueManager;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueSet;
import dev.maynard.queue.operations.QueueSettings;
import java.io.UncheckedIOException;
import java.util.function.Supplier;

/** Starts the queues, and makes them what the properties declare. */
final class QueuesStart {
    private QueuesStart() {}

    static QueueManager start(TransactionService service, QueuesProperties properties) {
        QueueSettings defaults = under("defaults", () -> overlay(QueueSettings.DEFAULTS, properties.defaults()));
        QueueManager.Builder builder =
                under("defaults", () -> QueueManager.builder(service).defaults(defaults));
        QueueManager queues;
        try {
            queues = builder.start();
        } catch (UncheckedIOException e) {
            throw new SetupException(
                    "Maynard cannot open the queues' log: " + e.getMessage(),
                    "Mend that. Never delete the log: it holds the queued items.",
                    e);
        }
        try {
            declare(queues.operations(), defaults, properties);
        } catch (RuntimeException e) {
            queues.close();
            throw e;
        }
        return queues;
    }

    private static void declare(QueueOperations operations, QueueSettings defaults, QueuesProperties properties) {
        properties
                .named()
                .forEach((name, own) ->
                        under("named." + name, () -> operations.configure(name, stored -> overlay(defaults, own))));
        properties
                .sets()
                .forEach((name, set) -> under("sets." + name, () -> {
                    operations.defineSet(name, new QueueSet(set.members(), set.queueWeight(), set.itemWeight()));
                    return name;
                }));
    }

    private static QueueSettings overlay(QueueSettings base, QueuesProperties.Settings given) {
        return new QueueSettings(
                given.maxDepth() == null ? base.maxDepth() : given.maxDepth(),
                requireNonNullElse(given.maxBodyBytes(), base.maxBodyBytes()),
                requireNonNullElse(given.maxDeliveries(), base.maxDeliveries()),
                requireNonNullElse(given.errorQueue(), base.errorQueue()),
                requireNonNullElse(given.backOff(), base.backOff()),
                requireNonNullElse(given.maxBackOff(), base.maxBackOff()),
                requireNonNullElse(given.keepsExpired(), base.keepsExpired()),
                given.alertDepth() == null ? base.alertDepth() : given.alertDepth(),
                requireNonNullElse(given.alertAge(), base.alertAge()));
    }

    /** Blames a refusal on the properties that led to it. */
    private static <T> T under(String group, Supplier<T> step) {
        try {
            return step.get();
        } catch (IllegalArgumentException | QueueException e) {
            throw new SetupException(
                    QueuesProperties.PREFIX + "." + group + " cannot be applied: " + e.getMessage(),
                    "Correct those properties, or remove them.",
                    e);
        }
    }
}
