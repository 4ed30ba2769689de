package dev.maynard.benchmarks.jvm;

import java.time.Duration;

/**
 * A busy server's compiler is one thread among dozens, and on two cores falls minutes behind. A pause in the warm-up lets
 * it catch up, so that what is measured is the compiled code.
 */
public final class Compilers {
    /** How many pauses a warm-up has. */
    public static final int PAUSES = 5;

    private static final Duration GLANCE = Duration.ofMillis(200);
    private static final Duration IDLE = GLANCE.dividedBy(5);

    private Compilers() {}

    /** Waits, within a limit, until a JVM that has no load stops using a processor. */
    public static void awaitIdle(long pid, Duration limit) throws InterruptedException {
        long deadline = System.nanoTime() + limit.toNanos();
        while (System.nanoTime() - deadline < 0) {
            Duration before = used(pid);
            Thread.sleep(GLANCE.toMillis());
            if (used(pid).minus(before).compareTo(IDLE) < 0) return;
        }
    }

    private static Duration used(long pid) {
        return ProcessHandle.of(pid)
                .flatMap(process -> process.info().totalCpuDuration())
                .orElse(Duration.ZERO);
    }
}
