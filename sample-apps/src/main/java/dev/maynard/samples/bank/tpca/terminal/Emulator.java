package dev.maynard.samples.bank.tpca.terminal;

import dev.maynard.testkit.process.JavaProcess;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import tools.jackson.databind.json.JsonMapper;

/** The terminal emulator, in a child process that ends when this one does, however that ends. */
public final class Emulator implements AutoCloseable {
    /**
     * For a bank with the usual servers, whose wait list holds 100. After a stall, the backlog then waits in order at
     * the terminals. With more, the bank would spend on refusing it the processors that it needs to work it off.
     */
    public static final int LOCAL_CONNECTIONS = 100;

    /** For a bank whose size and distance are not known. */
    public static final int REMOTE_CONNECTIONS = 1000;

    /** The second compiler would take more processor time from the bank than it gave back. */
    private static final List<String> JVM_OPTIONS = List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Xmn32m",
            "-Dfile.encoding=UTF-8",
            "-Dstdout.encoding=UTF-8",
            "-Dio.netty.leakDetection.level=disabled");

    private final JavaProcess process;

    /** The terminals share at most so many connections. */
    public Emulator(Address bank, int maxConnections) {
        process = JavaProcess.start(JVM_OPTIONS, EmulatorMain.class, Integer.toString(maxConnections));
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
