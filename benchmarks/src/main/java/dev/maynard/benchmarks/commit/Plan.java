package dev.maynard.benchmarks.commit;

import dev.maynard.benchmarks.contender.Contender;
import dev.maynard.benchmarks.load.FlushCounter;
import dev.maynard.benchmarks.load.Work;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * How one work is measured.
 *
 * @param threads one row for each
 * @param window the measured part of one contender's turn in one round
 * @param recordings the directory for flight recordings
 */
record Plan(
        Work work,
        List<Integer> threads,
        List<Target> targets,
        boolean logsInDatabase,
        List<Contender> contenders,
        Duration warmUp,
        int rounds,
        Duration window,
        List<String> jvmOptions,
        Path directory,
        Optional<FlushCounter> flushes,
        Optional<Path> recordings) {}
