package dev.maynard.dtm.internal.environment;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class ServiceThreadsTest {
    @Test
    void whenTheProcessMayStartNoMoreThreadsBackgroundWorkStillRunsAndACommitIsLeftToItsCaller() throws Exception {
        AtomicBoolean exhausted = new AtomicBoolean();
        try (ServiceThreads threads = new ServiceThreads(name -> task -> {
            if (exhausted.get()) throw new OutOfMemoryError("unable to create native thread");
            return new Thread(task);
        })) {
            Environment environment = threads.environment(new Random(1));
            CountDownLatch runs = new CountDownLatch(1);
            AtomicBoolean helped = new AtomicBoolean();
            exhausted.set(true);

            environment.helpers().execute(() -> helped.set(true));
            environment.background().execute(runs::countDown);

            assertThat(runs.await(60, SECONDS)).isTrue();
            assertThat(helped).isFalse();
        }
    }
}
