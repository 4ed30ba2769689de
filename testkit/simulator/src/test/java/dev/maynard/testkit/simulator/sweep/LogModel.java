package dev.maynard.testkit.simulator.sweep;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.log.internal.store.AppendException;
import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.NotWrittenException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Uses a log, and knows each list of records that its next opening may show. */
final class LogModel {
    /** The last acknowledged state, and then the state after each later change. */
    private final List<List<String>> allowed = new ArrayList<>(List.of(List.of()));

    private final Map<String, Long> positions = new HashMap<>();
    private Log log;
    private UUID id;
    private long epoch;
    private int recordsMade;

    void takeOpening(Log opened) throws IOException {
        check(id == null || id.equals(opened.id()), "The log's id changed");
        check(opened.epoch() > epoch, "The epoch did not rise");
        log = opened;
        id = opened.id();
        epoch = opened.epoch();
        List<String> shown = new ArrayList<>();
        opened.replay((position, bytes) -> {
            String record = new String(bytes, UTF_8);
            shown.add(record);
            check(positions.computeIfAbsent(record, any -> position) == position, "A record moved");
        });
        if (!allowed.contains(shown)) throw new AssertionError("The log shows " + shown + ", not one of " + allowed);
        settleOn(shown);
    }

    /** Adds records and releases the newest ones before them, so that the oldest must be copied forward. */
    void change(int adds, int releases, boolean forced) throws AppendException {
        change(adds, releases, forced, forced ? log::force : log::appendLazily);
    }

    void changePromptly(int adds, int releases) throws AppendException {
        change(adds, releases, false, log::appendPromptly);
    }

    private interface Appending {
        long append(Change change) throws AppendException;
    }

    private void change(int adds, int releases, boolean forced, Appending way) throws AppendException {
        List<String> next = new ArrayList<>(latest());
        long[] released = new long[Math.min(releases, Math.max(0, next.size() - 1))];
        for (int i = 0; i < released.length; i++) released[i] = positions.get(next.remove(next.size() - 1));
        List<String> added = new ArrayList<>();
        for (int i = 0; i < adds; i++) added.add("record " + ++recordsMade + "-".repeat(recordsMade * 17 % 60));
        next.addAll(added);
        Change change =
                Change.of(added.stream().map(record -> record.getBytes(UTF_8)).toList(), released);
        allowed.add(next);
        try {
            long position = way.append(change);
            for (String record : added) positions.put(record, position++);
            if (forced) settleOn(next);
        } catch (AppendException e) {
            if (e instanceof NotWrittenException) allowed.remove(allowed.size() - 1);
            requireStopped();
            throw e;
        }
    }

    void flush() throws AppendException {
        log.flush();
        settleOn(latest());
    }

    /** Closing promises nothing of lazy changes if the log fails meanwhile, so only the caller can say that it did not. */
    void closedCleanly() {
        settleOn(latest());
    }

    /** The process was killed on a sound disk, and its last change was prompt. */
    void killedWhenIdle() {
        settleOn(latest());
    }

    private void requireStopped() throws AppendException {
        try {
            log.force(Change.add(new byte[1]));
        } catch (NotWrittenException expected) {
            return;
        }
        throw new AssertionError("The log took an append after one had failed");
    }

    private List<String> latest() {
        return allowed.get(allowed.size() - 1);
    }

    private void settleOn(List<String> state) {
        allowed.clear();
        allowed.add(state);
    }

    private static void check(boolean rule, String otherwise) {
        if (!rule) throw new AssertionError(otherwise);
    }
}
