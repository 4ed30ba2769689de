package dev.maynard.benchmarks.queue;

import dev.maynard.benchmarks.contender.ArtemisBroker;
import dev.maynard.benchmarks.contender.Broker;
import dev.maynard.benchmarks.contender.MaynardBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;

/** Who is measured. No one setting of the peer wins every row, so several run, and a row takes the best. */
enum Entrant {
    MAYNARD,
    /** The journal gathers writes for 50 microseconds. */
    ARTEMIS,
    /** The journal syncs each commit at once. */
    ARTEMIS_UNBUFFERED,
    /** As {@link #ARTEMIS}, with the journal on libaio where the system has it. */
    ARTEMIS_AIO,
    /** As {@link #ARTEMIS}, under Narayana with {@code asyncPrepare}. */
    ARTEMIS_ASYNC;

    private static final Duration BUFFER_TIMEOUT = Duration.ofNanos(50_000);

    Broker start(Path directory, boolean sharedQueue) throws Exception {
        if (this == MAYNARD) return new MaynardBroker(directory);
        Duration bufferTimeout = this == ARTEMIS_UNBUFFERED ? Duration.ZERO : BUFFER_TIMEOUT;
        return new ArtemisBroker(directory, this == ARTEMIS_AIO, bufferTimeout, this == ARTEMIS_ASYNC, !sharedQueue);
    }

    boolean runs(QueueWork work) {
        return this != ARTEMIS_ASYNC || work == QueueWork.WITH_DATABASE;
    }

    /** The name on the command line and in reports. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
