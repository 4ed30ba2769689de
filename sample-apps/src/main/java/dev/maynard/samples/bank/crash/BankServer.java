package dev.maynard.samples.bank.crash;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.samples.bank.app.Answer;
import dev.maynard.samples.bank.app.Recovery;
import dev.maynard.samples.bank.app.RunningBank;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.books.Transfers;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.crash.Message.Topic;
import dev.maynard.samples.bank.storage.Database;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.PreparedBranches;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.slf4j.LoggerFactory;

/** The process that gets killed. It takes orders on standard input, and answers each once it is over. */
final class BankServer {
    private static final Duration LAST_RECOVERY = Duration.ofSeconds(30);

    private final BlockingQueue<Message> inbox = new LinkedBlockingQueue<>();
    private final ExecutorService clerks = Executors.newCachedThreadPool();

    public static void main(String[] arguments) {
        RunningBank.quietenLibraries();
        BankServer server = new BankServer();
        Runtime.getRuntime().addShutdownHook(new Thread(server::finishTransfers));
        new Thread(server::readInput, "input").start();
        try {
            server.run();
        } catch (InterruptedException | RuntimeException e) {
            LoggerFactory.getLogger(BankServer.class).error("The bank cannot go on", e);
            send(Message.of(Topic.FAILED, Text.reason(e)));
        } finally {
            System.exit(0);
        }
    }

    /** When the input ends the command has gone, and this process must not hold the databases without it. */
    private void readInput() {
        try (BufferedReader input = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
            input.lines().forEach(line -> Message.parse(line).ifPresent(inbox::add));
        } catch (IOException e) {
            send(Message.of(Topic.FAILED, Text.reason(e)));
        } finally {
            System.exit(0);
        }
    }

    private void finishTransfers() {
        clerks.shutdown();
        try {
            clerks.awaitTermination(BankProcess.GRACE.toSeconds(), TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() throws InterruptedException {
        Message start = inbox.take();
        if (start.topic() == Topic.REHEARSE) {
            rehearse(location(start));
            start = inbox.take();
        }
        Map<String, String> properties = Boolean.parseBoolean(start.word(3)) ? haltingProperties() : Map.of();
        int heuristic;
        try (RunningBank bank =
                RunningBank.start(location(start), properties, () -> send(Message.of(Topic.RECOVERING)))) {
            Recovery recovery = bank.awaitRecovery();
            bank.warnings().forEach(warning -> send(Message.of(Topic.WARNING, warning)));
            int left = PreparedBranches.lingering(location(start)).transactions();
            send(Message.of(Topic.SERVING, recovery.commits(), recovery.rollbacks(), recovery.millis(), left));
            for (Message next = inbox.take(); next.topic() == Topic.ORDER; next = inbox.take()) {
                dispatch(bank.transfers(), Order.from(next.words()));
            }
            bank.operations().recover(LAST_RECOVERY);
            heuristic = bank.operations().service().heuristic();
        }
        send(Message.of(Topic.CLOSED, heuristic));
    }

    private static Location location(Message start) {
        return new Location(Path.of(start.word(0)), new Database(start.word(1)), new Database(start.word(2)));
    }

    private static void rehearse(Location location) {
        try {
            RunningBank.start(location).close();
        } catch (RuntimeException e) {
            // The drill may have a server down just now. The real start is then only slower.
            LoggerFactory.getLogger(BankServer.class).info("The rehearsal was cut short", e);
        }
    }

    private static Map<String, String> haltingProperties() {
        Map<String, String> properties = new HashMap<>();
        for (Region region : Region.values()) {
            String prefix = "maynard.datasources." + region;
            properties.put(prefix + ".xa-data-source-class-name", HaltingXaDataSource.class.getName());
            properties.put(prefix + ".stay-on-caller-thread", "true");
        }
        return properties;
    }

    private void dispatch(Transfers transfers, Order order) {
        Runnable work = () -> send(carryOut(transfers, order));
        Runnable onHalt = () -> send(Message.of(Topic.HALTED, order.transfer().id()));
        switch (order.kind()) {
            case MAKE, MAKE_UNLESS_MADE -> clerks.execute(work);
            case HALT_UNDECIDED -> new HaltingThread(false, work, onHalt).start();
            case HALT_DECIDED -> new HaltingThread(true, work, onHalt).start();
        }
    }

    private static Message carryOut(Transfers transfers, Order order) {
        try {
            boolean made = true;
            if (order.kind() == Order.Kind.MAKE_UNLESS_MADE) {
                made = transfers.makeUnlessMade(order.transfer());
            } else {
                transfers.make(order.transfer());
            }
            return Message.of(
                    Topic.ANSWER, order.transfer().id(), made ? Answer.COMMITTED : Answer.ALREADY_COMMITTED, "");
        } catch (RuntimeException e) {
            return Message.of(Topic.ANSWER, order.transfer().id(), Answer.to(e), Text.reason(e));
        }
    }

    private static void send(Message message) {
        System.out.writeBytes(message.line());
        System.out.flush();
    }
}
