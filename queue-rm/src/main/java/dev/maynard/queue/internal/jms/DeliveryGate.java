package dev.maynard.queue.internal.jms;

import dev.maynard.queue.internal.engine.Cancellation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Lets a connection's deliveries run while it is started. Each receive, and each call of a listener, holds a pass, so
 * that stopping or closing can end its wait and then wait for it to finish.
 */
final class DeliveryGate {
    /** One delivery under way. Its cancellation says that it must give the pass back. */
    final class Pass implements AutoCloseable {
        final Cancellation cancellation = new Cancellation();
        private final Thread thread = Thread.currentThread();
        private final Object holder;

        private Pass(Object holder) {
            this.holder = holder;
        }

        @Override
        public void close() {
            lock.lock();
            try {
                passes.remove(this);
                changed.signalAll();
            } finally {
                lock.unlock();
            }
        }
    }

    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final Set<Pass> passes = new HashSet<>();
    private boolean started;

    /**
     * Waits for the connection to be started.
     *
     * @param wanted whether the holder still wants a pass. Whoever makes it false then calls {@link #recall}.
     * @return null if the time ran out, or no pass is wanted
     */
    @Nullable
    Pass enter(Object holder, BooleanSupplier wanted, long waitNanos) throws InterruptedException {
        lock.lock();
        try {
            long left = waitNanos;
            while (!started && left > 0 && wanted.getAsBoolean()) left = changed.awaitNanos(left);
            if (!started || !wanted.getAsBoolean()) return null;
            Pass pass = new Pass(holder);
            passes.add(pass);
            return pass;
        } finally {
            lock.unlock();
        }
    }

    void start() {
        lock.lock();
        try {
            started = true;
            changed.signalAll();
        } finally {
            lock.unlock();
        }
    }

    /** Returns once no delivery is under way. */
    void stop() {
        lock.lock();
        try {
            started = false;
            recall(holder -> true);
        } finally {
            lock.unlock();
        }
    }

    /** Cancels these holders' passes, and waits for them to come back, except for the caller's own. */
    void recall(Predicate<Object> holders) {
        lock.lock();
        try {
            List<Pass> recalled = cancel(holders);
            recalled.removeIf(pass -> pass.thread.equals(Thread.currentThread()));
            while (!Collections.disjoint(passes, recalled)) changed.awaitUninterruptibly();
        } finally {
            lock.unlock();
        }
    }

    /** Cancels these holders' passes, and does not wait. */
    List<Pass> cancel(Predicate<Object> holders) {
        lock.lock();
        try {
            List<Pass> cancelled = new ArrayList<>();
            for (Pass pass : passes) {
                if (!holders.test(pass.holder)) continue;
                pass.cancellation.cancel();
                cancelled.add(pass);
            }
            changed.signalAll();
            return cancelled;
        } finally {
            lock.unlock();
        }
    }
}
