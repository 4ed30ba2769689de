package dev.maynard.samples.bank.crash;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** One line on the pipes between a command and the bank process that it started. Both ends are the same build. */
record Message(Topic topic, List<String> words) {
    /** Tells our lines from anything that the JVM may print. */
    private static final String PREFIX = "bank ";

    enum Topic {
        /** To the bank: start and stop once, with this log and these URLs, to get the slow first start over with. */
        REHEARSE,
        /** To the bank: start with this log and these URLs, and whether orders to halt will come. */
        OPEN,
        /** To the bank: an {@link Order}. */
        ORDER,
        /** To the bank: stop in good order. */
        CLOSE,
        /** From the bank: the transaction service is starting. */
        RECOVERING,
        /** From the bank: recovery's commits, rollbacks and milliseconds, and the transactions still prepared. */
        SERVING,
        /** From the bank: a transfer's id, its answer, and the reason for a failure. */
        ANSWER,
        /** From the bank: the transfer with this id has halted, as ordered. */
        HALTED,
        /** From the bank: it has stopped, and this many transactions had a heuristic outcome. */
        CLOSED,
        /** From the bank: something for the user to know about a server's settings. */
        WARNING,
        /** From the bank: it cannot go on, for this reason. */
        FAILED,
        /** Never sent: the bank's output has ended. */
        GONE
    }

    static Message of(Topic topic, Object... words) {
        return new Message(topic, Arrays.stream(words).map(String::valueOf).toList());
    }

    static Optional<Message> parse(String line) {
        if (!line.startsWith(PREFIX)) return Optional.empty();
        List<String> words = Arrays.stream(line.substring(PREFIX.length()).split(" ", -1))
                .map(word -> URLDecoder.decode(word, UTF_8))
                .toList();
        return Optional.of(new Message(Topic.valueOf(words.get(0)), words.subList(1, words.size())));
    }

    /** Write it in one call, so that a kill cannot cut it in two. */
    byte[] line() {
        String encoded =
                words.stream().map(word -> " " + URLEncoder.encode(word, UTF_8)).collect(Collectors.joining());
        return (PREFIX + topic + encoded + "\n").getBytes(UTF_8);
    }

    String word(int index) {
        return words.get(index);
    }

    long number(int index) {
        return Long.parseLong(word(index));
    }
}
