package dev.maynard.adapters.internal.pool;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;

/** Explains to a thread that waited in vain who has the pool's connections. */
final class Shortage {
    private static final int HOLDERS_SHOWN = 5;

    private Shortage() {}

    static <T> String explain(PoolSettings settings, List<Lease<T>> leases, int otherWaiters) {
        StringBuilder text =
                new StringBuilder("Pool '%s' had no free connection within %d ms: %d of %d in use, %d more waiting."
                        .formatted(
                                settings.name(),
                                settings.maxWait().toMillis(),
                                leases.size(),
                                settings.maxSize(),
                                otherWaiters));
        List<Lease<T>> own = leases.stream()
                .filter(lease -> lease.thread.equals(Thread.currentThread()))
                .toList();
        long suspended = own.stream()
                .filter(lease -> lease.borrower.transactionKey() != null)
                .count();
        if (suspended > 0) {
            text.append(" This thread's own suspended transaction holds " + suspended
                    + ": each level of REQUIRES_NEW needs one more connection.");
        }
        if (own.size() > suspended) {
            text.append(" This thread itself holds " + (own.size() - suspended) + " that it has not closed.");
        }
        if (!leases.isEmpty()) {
            text.append(leases.stream()
                    .sorted(Comparator.comparingLong(lease -> lease.sinceNanos))
                    .limit(HOLDERS_SHOWN)
                    .map(Shortage::holder)
                    .collect(Collectors.joining("; ", " Longest held: ", ".")));
        }
        return text.append(" Raise maxPoolSize, or hold connections for less time.")
                .toString();
    }

    private static String holder(Lease<?> lease) {
        Object transaction = lease.borrower.transactionKey();
        return "%d ms by thread '%s' %s"
                .formatted(
                        TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - lease.sinceNanos),
                        lease.thread.getName(),
                        transaction == null ? "outside a transaction" : "in " + transaction);
    }
}
