package dev.maynard.samples.bank.tpca.run;

import dev.maynard.samples.bank.tpca.result.Costs;
import dev.maynard.samples.bank.tpca.terminal.Counter;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Reads what the processes and the monitor have used, for the costs of an interval. */
final class Meters {
    private final Counter counter;
    private final long emulator;
    private final @Nullable Long bank;
    private final @Nullable Long database;

    /** Processor time by process id, and the monitor's answer, which may still be on its way. */
    record Reading(
            Map<Long, Duration> emulator,
            Map<Long, Duration> bank,
            Map<Long, Duration> database,
            CompletableFuture<JsonNode> monitor) {}

    /** Takes process ids, where they are known. The database's children count with it. */
    Meters(Counter counter, long emulator, @Nullable Long bank, @Nullable Long database) {
        this.counter = counter;
        this.emulator = emulator;
        this.bank = bank;
        this.database = database;
    }

    Reading read() {
        return new Reading(cpu(emulator, false), cpu(bank, false), cpu(database, true), monitor());
    }

    private CompletableFuture<JsonNode> monitor() {
        return counter.monitor()
                .thenApply(Counter.Reply::body)
                .exceptionally(failure -> JsonMapper.shared().missingNode());
    }

    /** The most procedure servers that any pool of the bank may have, or 0 if the monitor will not say. */
    int servers() {
        return monitor().join().findValues("max").stream()
                .mapToInt(max -> max.asInt(0))
                .max()
                .orElse(0);
    }

    private static Map<Long, Duration> cpu(@Nullable Long pid, boolean withChildren) {
        Map<Long, Duration> used = new HashMap<>();
        Stream.ofNullable(pid)
                .flatMap(id -> ProcessHandle.of(id).stream())
                .flatMap(process ->
                        Stream.concat(Stream.of(process), withChildren ? process.children() : Stream.empty()))
                .forEach(process -> process.info().totalCpuDuration().ifPresent(time -> used.put(process.pid(), time)));
        return used;
    }

    static Costs between(Reading first, Reading last, long transactions) {
        JsonNode before = debitCredit(first.monitor().join());
        JsonNode after = debitCredit(last.monitor().join());
        return new Costs(
                each(first.emulator(), last.emulator(), transactions),
                each(first.bank(), last.bank(), transactions),
                each(first.database(), last.database(), transactions),
                each(before, after, "waiting"),
                each(before, after, "working"),
                each(before, after, "committing"));
    }

    private static @Nullable Double each(Map<Long, Duration> before, Map<Long, Duration> after, long transactions) {
        if (after.isEmpty() || transactions == 0) return null;
        long nanos = after.entrySet().stream()
                .mapToLong(used -> used.getValue()
                        .minus(before.getOrDefault(used.getKey(), Duration.ZERO))
                        .toNanos())
                .sum();
        return millis(nanos / 1e6 / transactions);
    }

    private static JsonNode debitCredit(JsonNode monitor) {
        return monitor.findParents("completed").stream()
                .filter(task -> task.path("name").asString("").equals("debit-credit"))
                .findFirst()
                .orElse(JsonMapper.shared().missingNode());
    }

    private static @Nullable Double each(JsonNode before, JsonNode after, String part) {
        long runs = after.path("completed").asLong(0) - before.path("completed").asLong(0);
        if (runs <= 0 || !before.has(part) || !after.has(part)) return null;
        Duration spent = Duration.parse(after.get(part).asString())
                .minus(Duration.parse(before.get(part).asString()));
        return millis(spent.toNanos() / 1e6 / runs);
    }

    private static double millis(double exact) {
        return Math.round(exact * 1e4) / 1e4;
    }
}
