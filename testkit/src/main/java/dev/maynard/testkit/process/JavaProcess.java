package dev.maynard.testkit.process;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** A child JVM on this JVM's class path. Its standard output and standard error are read as one series of lines. */
public final class JavaProcess implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Process process;
    private final Watchdog watchdog = Watchdog.start();
    private final ConcurrentLinkedQueue<String> transcript = new ConcurrentLinkedQueue<>();
    /** An empty element marks the end of the output. */
    private final BlockingQueue<Optional<String>> unread = new LinkedBlockingQueue<>();

    private final AtomicBoolean dismissed = new AtomicBoolean();
    private final Thread reader;

    private JavaProcess(Process process) {
        this.process = process;
        watchdog.watch(process);
        reader = new Thread(this::readOutput, "output of " + process.pid());
        reader.setDaemon(true);
    }

    /** Starts the class with this JVM's own Java, tuned for a quick start and not for speed. */
    public static JavaProcess start(Class<?> mainClass, String... arguments) {
        return start(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"), mainClass, arguments);
    }

    /** Starts the class with this JVM's own Java and exactly these options. */
    public static JavaProcess start(List<String> jvmOptions, Class<?> mainClass, String... arguments) {
        return start(Path.of(System.getProperty("java.home")), jvmOptions, mainClass, arguments);
    }

    /** Starts the class with the Java that is installed in a directory. */
    public static JavaProcess start(Path javaHome, List<String> jvmOptions, Class<?> mainClass, String... arguments) {
        return start(javaHome, jvmOptions, Map.of(), mainClass, arguments);
    }

    /** Starts the class with this JVM's own Java, exactly these options, and more variables in its environment. */
    public static JavaProcess start(
            List<String> jvmOptions, Map<String, String> environment, Class<?> mainClass, String... arguments) {
        return start(Path.of(System.getProperty("java.home")), jvmOptions, environment, mainClass, arguments);
    }

    private static JavaProcess start(
            Path javaHome,
            List<String> jvmOptions,
            Map<String, String> environment,
            Class<?> mainClass,
            String... arguments) {
        List<String> command = new ArrayList<>();
        command.add(javaHome.resolve("bin/java").toString());
        command.addAll(jvmOptions);
        command.add(mainClass.getName());
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().putAll(environment);
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        try {
            JavaProcess child = new JavaProcess(builder.start());
            child.reader.start();
            return child;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void readOutput() {
        try (BufferedReader output = process.inputReader(UTF_8)) {
            for (String line = output.readLine(); line != null; line = output.readLine()) {
                transcript.add(line);
                unread.add(Optional.of(line));
            }
        } catch (IOException e) {
            transcript.add("(the output broke off: " + e.getMessage() + ")");
        } finally {
            unread.add(Optional.empty());
        }
    }

    /** Like {@link #awaitLine(String, Duration)}, with a limit of two minutes. */
    public String awaitLine(String prefix) {
        return awaitLine(prefix, PATIENCE);
    }

    /**
     * Skips to the next unread line that starts with the prefix, and returns all of it.
     *
     * @throws IllegalStateException with the output so far, if the child ends or the time runs out first
     */
    public String awaitLine(String prefix, Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        try {
            while (true) {
                Optional<String> line = unread.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                if (line == null) throw failure("printed no line starting '" + prefix + "' within " + limit);
                if (line.isEmpty()) {
                    unread.add(line);
                    throw failure("ended before it printed a line starting '" + prefix + "'");
                }
                if (line.get().startsWith(prefix)) return line.get();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw failure("was still running when the wait was interrupted");
        }
    }

    /** Waits for the child to end by itself and for the last of its output, and returns its exit status. */
    public int awaitExit(Duration limit) {
        try {
            if (!process.waitFor(limit.toNanos(), TimeUnit.NANOSECONDS)) throw failure("did not end within " + limit);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw failure("was still running when the wait was interrupted");
        }
        kill();
        return process.exitValue();
    }

    private IllegalStateException failure(String what) {
        return new IllegalStateException("Process " + pid() + " " + what + ". Output:\n" + String.join("\n", lines()));
    }

    /** Every line so far, read or not. After {@link #kill}, every line that the child wrote. */
    public List<String> lines() {
        return List.copyOf(transcript);
    }

    /** Writes a line to the child's standard input. */
    public void send(String line) {
        try {
            process.getOutputStream().write((line + "\n").getBytes(UTF_8));
            process.getOutputStream().flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public long pid() {
        return process.pid();
    }

    public boolean isAlive() {
        return process.isAlive();
    }

    /** Sends SIGSTOP. The child's sockets stay open, and it can still be killed. */
    public void freeze() {
        Signals.send(process, "STOP");
    }

    /** Sends SIGCONT. */
    public void wake() {
        Signals.send(process, "CONT");
    }

    /** Sends SIGKILL, and waits until the child is gone. */
    public void kill() {
        // Process.destroyForcibly would also close the pipe, and lose the last lines.
        process.toHandle().destroyForcibly();
        process.onExit().join();
        if (dismissed.compareAndSet(false, true)) {
            watchdog.forget();
            watchdog.close();
        }
        try {
            reader.join(PATIENCE.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** The same as {@link #kill}. */
    @Override
    public void close() {
        kill();
    }
}
