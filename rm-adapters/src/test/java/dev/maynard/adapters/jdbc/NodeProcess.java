package dev.maynard.adapters.jdbc;

import static dev.maynard.adapters.jdbc.DatabaseTest.eventually;
import static java.lang.Integer.parseInt;

import dev.maynard.testkit.process.JavaProcess;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** A {@link Node} in a process of its own, to be killed or frozen. */
final class NodeProcess {
    final JavaProcess process = JavaProcess.start(
            List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"), NodeMain.class);

    record Status(String log, int nodes, int takeovers, int fenced, int inDoubt, int heuristic) {}

    /** Does not wait. */
    void start(String name, Duration lease, Node.Places places) {
        order(
                "start",
                name,
                lease.toString(),
                places.store().url(),
                places.orders().url(),
                places.ledger().url());
    }

    void order(String... words) {
        process.send(String.join("\t", words));
    }

    Status status() {
        order("status");
        String[] words = process.awaitLine("status ").split(" ", -1);
        return new Status(
                words[1],
                parseInt(words[2]),
                parseInt(words[3]),
                parseInt(words[4]),
                parseInt(words[5]),
                parseInt(words[6]));
    }

    /** Runs a transaction on both databases up to a step such as {@code "after prepare 2"}, and holds it there until the order "resume". Commas divide several steps. */
    void runTo(String step, int id) {
        order("commit", "" + id, "2", step);
        awaitLine("row " + id + " paused");
    }

    /** Starts a transaction on so many databases, and does not wait. */
    void begin(int id, int width) {
        order("commit", "" + id, "" + width, "");
    }

    String commit(int id, int width) {
        begin(id, width);
        return outcome(id);
    }

    /** Waits for what the caller of {@code commit} is told. */
    String outcome(int id) {
        String prefix = "row " + id + " ended: ";
        return awaitLine(prefix).substring(prefix.length());
    }

    /** Unlike the process's own method, this passes over no line, since transactions end in any order. */
    String awaitLine(String prefix) {
        return eventually()
                .alias(prefix)
                .failFast(() -> !process.isAlive())
                .until(
                        () -> process.lines().stream()
                                .filter(line -> line.startsWith(prefix))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }
}
