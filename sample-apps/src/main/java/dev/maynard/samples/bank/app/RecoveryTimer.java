package dev.maynard.samples.bank.app;

import dev.maynard.dtm.TransactionService;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.operations.ResourceReport;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.storage.Location;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.springframework.beans.factory.config.BeanPostProcessor;

/** Times recovery from a thread of its own, because it is usually over while Hibernate is still starting. */
final class RecoveryTimer implements BeanPostProcessor {
    static final Duration LIMIT = Duration.ofSeconds(30);

    private final List<String> databases;
    private final Runnable onStart;
    private final CompletableFuture<Duration> elapsed = new CompletableFuture<>();

    RecoveryTimer(Location location, Runnable onStart) {
        this.databases =
                location.chart().regions().stream().map(Region::toString).toList();
        this.onStart = onStart;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof TransactionService service) {
            long start = System.nanoTime();
            onStart.run();
            Thread timer = new Thread(() -> time(service.operations(), start), "recovery-timer");
            timer.setDaemon(true);
            timer.start();
        }
        return bean;
    }

    private void time(Operations operations, long start) {
        try {
            while (!registered(operations).containsAll(databases) && !elapsed.isCancelled()) Thread.sleep(5);
            operations.recover(LIMIT);
            elapsed.complete(Duration.ofNanos(System.nanoTime() - start));
        } catch (InterruptedException | RuntimeException e) {
            elapsed.completeExceptionally(e);
        }
    }

    private static List<String> registered(Operations operations) {
        return operations.resources().stream()
                .filter(ResourceReport::registered)
                .map(ResourceReport::name)
                .toList();
    }

    /** Cancel it if the application fails to start. */
    Future<Duration> elapsed() {
        return elapsed;
    }
}
