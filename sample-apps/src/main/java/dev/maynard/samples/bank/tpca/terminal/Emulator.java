package dev.maynard.samples.bank.tpca.terminal;

import dev.maynard.testkit.process.JavaProcess;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import tools.jackson.databind.json.JsonMapper;

/** The terminal emulator, in a child process that ends when this one does, however that ends. */
public final class Emulator implements AutoCloseable {
    /** The most connections that the terminals share. */
    public static final int MAX_CONNECTIONS = Concentrator.MAX_LINES;

    /** The second compiler would take more processor time from the bank than it gave back. */
    private static final List<String> JVM_OPTIONS = List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Xmn32m",
            "-Dfile.encoding=UTF-8",
            "-Dstdout.encoding=UTF-8",
            "-Dio.netty.leakDetection.level=disabled");

    private final JavaProcess process = JavaProcess.start(JVM_OPTIONS, EmulatorMain.class);

    public Emulator(Address bank) {
        process.send(JsonMapper.shared().writeValueAsString(bank));
    }

    /** Plays a script to its end. The listener hears a signal at least once a second, and may throw to give up. */
    public Outcome run(Script script, Consumer<Signal> listener) {
        process.send(JsonMapper.shared().writeValueAsString(script));
        while (true) {
            Signal signal = JsonMapper.shared().readValue(nextLine(), Signal.class);
            Outcome outcome = signal.outcome();
            if (outcome != null) return outcome;
            listener.accept(signal);
        }
    }

    private String nextLine() {
        try {
            return process.awaitLine(EmulatorMain.MARK).substring(EmulatorMain.MARK.length());
        } catch (IllegalStateException e) {
            // The exception's own message holds every signal so far.
            String said = process.lines().stream()
                    .filter(line -> !line.startsWith(EmulatorMain.MARK))
                    .map(line -> ". " + line)
                    .collect(Collectors.joining());
            IllegalStateException failure = new IllegalStateException("the terminal emulator fell silent" + said);
            failure.addSuppressed(e);
            throw failure;
        }
    }

    /** Cuts the run short: the terminals finish what they have begun. */
    public void closeEarly() {
        process.send(EmulatorMain.CLOSE);
    }

    public long pid() {
        return process.pid();
    }

    @Override
    public void close() {
        process.kill();
    }
}
