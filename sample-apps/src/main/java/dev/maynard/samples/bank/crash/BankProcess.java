package dev.maynard.samples.bank.crash;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.samples.bank.app.Recovery;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.crash.Message.Topic;
import dev.maynard.samples.bank.storage.Location;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A {@link BankServer}, seen from the command that started it. URLs reach it by its input, where no one else looks. */
final class BankProcess implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofMinutes(3);
    static final Duration GRACE = Duration.ofSeconds(10);

    private static final Duration TICK = Duration.ofMillis(100);

    private final Process process;
    private final Console console;
    private final BlockingQueue<Message> inbox = new LinkedBlockingQueue<>();
    private final Thread reader = new Thread(this::readOutput, "bank-output");

    /** The bank is up. It can serve only if recovery has left no transaction prepared. */
    record Opening(Recovery recovery, long leftPrepared) {}

    private BankProcess(Process process, Console console) {
        this.process = process;
        this.console = console;
    }

    /** Starts a JVM, which waits to be told what to open. Its warnings go to a file in the directory. */
    static BankProcess start(List<String> jvmOptions, Path directory, Console console) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        // A killed JVM would leave its performance-data file behind.
        command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmn128m", "-XX:-UsePerfData"));
        command.add("-Dbank.log=" + System.getProperty("bank.log", "WARN"));
        command.addAll(jvmOptions);
        command.add(BankServer.class.getName());
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectError(
                        Redirect.appendTo(directory.resolve("bank-process.log").toFile()));
        builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
        try {
            BankProcess bank = new BankProcess(builder.start(), console);
            bank.reader.setDaemon(true);
            bank.reader.start();
            return bank;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void readOutput() {
        try (BufferedReader output = process.inputReader(UTF_8)) {
            output.lines().forEach(line -> Message.parse(line).ifPresent(inbox::add));
        } catch (IOException e) {
            inbox.add(Message.of(Topic.FAILED, e));
        } finally {
            inbox.add(Message.of(Topic.GONE));
        }
    }

    long pid() {
        return process.pid();
    }

    void rehearse(Location location) {
        send(Message.of(
                Topic.REHEARSE,
                location.logDirectory(),
                location.east().url(),
                location.west().url()));
    }

    /** Returns as recovery begins. */
    void open(Location location, boolean halting) throws InterruptedException {
        send(Message.of(
                Topic.OPEN,
                location.logDirectory(),
                location.east().url(),
                location.west().url(),
                halting));
        await(Topic.RECOVERING);
    }

    Opening awaitOpening() throws InterruptedException {
        Message serving = await(Topic.SERVING);
        return new Opening(new Recovery(serving.number(0), serving.number(1), serving.number(2)), serving.number(3));
    }

    /** Stops the bank in good order, and returns how many heuristic outcomes its log holds. */
    long stop() throws InterruptedException {
        send(Message.of(Topic.CLOSE));
        long heuristic = await(Topic.CLOSED).number(0);
        process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS);
        return heuristic;
    }

    void send(Message message) {
        try {
            process.getOutputStream().write(message.line());
            process.getOutputStream().flush();
        } catch (IOException e) {
            console.stopIfCancelled();
            throw new IllegalStateException("The bank process ended unasked");
        }
    }

    /** The next message, if one comes in time. It throws if the bank has failed or gone. */
    Optional<Message> poll(Duration limit) throws InterruptedException {
        Message message = inbox.poll(limit.toNanos(), TimeUnit.NANOSECONDS);
        console.stopIfCancelled();
        if (message == null) return Optional.empty();
        return switch (message.topic()) {
            case WARNING -> {
                console.note(message.word(0));
                yield Optional.empty();
            }
            case FAILED -> throw new IllegalStateException("The bank process failed: " + message.word(0));
            case GONE ->
                throw new IllegalStateException("The bank process ended unasked, with status " + process.waitFor());
            default -> Optional.of(message);
        };
    }

    private Message await(Topic topic) throws InterruptedException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (System.nanoTime() - deadline < 0) {
            Optional<Message> message = poll(TICK).filter(next -> next.topic() == topic);
            if (message.isPresent()) return message.get();
        }
        throw new IllegalStateException(
                "The bank process did not report " + topic + " within " + PATIENCE.toSeconds() + " s");
    }

    /** Sends SIGKILL, and returns what the process had said that was not yet read. */
    List<Message> kill() throws InterruptedException {
        destroy();
        reader.join();
        return List.copyOf(inbox);
    }

    /** Lets transfers that are under way end first, since H2 may not survive a kill in the thick of them. */
    @Override
    public void close() {
        try {
            process.getOutputStream().close();
            process.onExit()
                    .completeOnTimeout(process, GRACE.toSeconds(), TimeUnit.SECONDS)
                    .join();
        } catch (IOException e) {
            // The pipe is broken, so the process has gone already.
        }
        destroy();
    }

    private void destroy() {
        // Process.destroyForcibly would also close the pipe, and lose the last answers.
        process.toHandle().destroyForcibly();
        process.onExit().join();
    }
}
