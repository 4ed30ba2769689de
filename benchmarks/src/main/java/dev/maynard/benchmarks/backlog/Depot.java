package dev.maynard.benchmarks.backlog;

import dev.maynard.benchmarks.backlog.BacklogMain.Action;
import dev.maynard.benchmarks.backlog.BacklogMain.Order;
import dev.maynard.benchmarks.jvm.Messages;
import dev.maynard.testkit.process.JavaProcess;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** A {@link BacklogMain} and its folder, as the parent sees them. Closing it kills the JVM. */
final class Depot implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(30);

    private final Path directory;
    private final JavaProcess jvm;
    private final double openSeconds;

    Depot(Path directory, List<String> jvmOptions) {
        this.directory = directory;
        this.jvm = JavaProcess.start(jvmOptions, BacklogMain.class, directory.toString());
        this.openSeconds = Messages.await(jvm, Double.class, PATIENCE);
    }

    double openSeconds() {
        return openSeconds;
    }

    double ask(Action action, int items, int threads) {
        jvm.send(Messages.encode(new Order(action, items, threads)));
        return Messages.await(jvm, Double.class, PATIENCE);
    }

    long ask(Action action) {
        return (long) ask(action, 0, 1);
    }

    long diskBytes() {
        return size(directory.toFile());
    }

    // Unlike Files, File counts a file that has just been deleted as empty.
    private static long size(File file) {
        File[] children = file.listFiles();
        return children == null
                ? file.length()
                : Arrays.stream(children).mapToLong(Depot::size).sum();
    }

    @Override
    public void close() {
        jvm.kill();
    }
}
