package dev.maynard.acms;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** Holds procedures until a test lets them go. Like a hung driver, it ignores interrupts. */
final class Turnstile {
    private final CompletableFuture<Void> opened = new CompletableFuture<>();
    private final AtomicInteger arrivals = new AtomicInteger();

    <T> T pass(T workspace) {
        arrivals.incrementAndGet();
        opened.join();
        return workspace;
    }

    void awaitArrivals(int count) {
        Stage.until(() -> arrivals.get() >= count);
    }

    void open() {
        opened.complete(null);
    }
}
