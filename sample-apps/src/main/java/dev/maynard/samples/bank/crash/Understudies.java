package dev.maynard.samples.bank.crash;

import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.storage.Location;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Bank processes started ahead of need, since a cold start takes far longer than a round. Each rehearses on a
 * transaction log of its own, and sees the real one only when its turn comes.
 */
final class Understudies implements AutoCloseable {
    private static final int AHEAD = 2;

    private final Location location;
    private final Path directory;
    private final List<String> jvmOptions;
    private final Console console;
    private final Deque<BankProcess> waiting = new ArrayDeque<>();
    private int toStart;

    Understudies(int needed, Location location, Path directory, List<String> jvmOptions, Console console) {
        this.toStart = needed;
        this.location = location;
        this.directory = directory;
        this.jvmOptions = new ArrayList<>(jvmOptions);
        // They live for seconds, and most of what the start-up code makes warm never runs again.
        this.jvmOptions.add("-XX:CompileThresholdScaling=5");
        this.console = console;
    }

    /** The process that has waited longest. The caller closes it. */
    BankProcess next() {
        while (toStart > 0 && waiting.size() <= AHEAD) {
            BankProcess understudy = BankProcess.start(jvmOptions, directory, console);
            waiting.add(understudy);
            Path log = directory.resolve("rehearsal-" + toStart-- % (AHEAD + 1));
            understudy.rehearse(new Location(log, location.east(), location.west()));
        }
        return waiting.remove();
    }

    @Override
    public void close() {
        waiting.forEach(BankProcess::close);
    }
}
