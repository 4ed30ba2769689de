package dev.maynard.testkit.simulator;

import dev.maynard.testkit.simulator.Campaign.Failure;
import dev.maynard.testkit.simulator.chance.Census;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The command behind {@code bin/simulate}. */
@Command(
        name = "simulate",
        description = "Runs the coordinator, log and recovery through seeded faults, and checks that they stay atomic.",
        subcommands = FuzzCommand.class,
        sortOptions = false,
        footer = "%nExit status: 0 no rule was broken, 1 one was, 2 bad usage.")
public final class SimulateCommand implements Callable<Integer> {
    private static final long MAX_SEED = 1_000_000_000_000_000L;
    private static final int MAX_THREADS = 1024;

    @Option(names = "--seeds", paramLabel = "N", description = "How many seeds to run (default: ${DEFAULT-VALUE}).")
    private long seeds = 1_000_000;

    @Option(names = "--from", paramLabel = "S", description = "The first seed (default: ${DEFAULT-VALUE}).")
    private long from = 1;

    @Option(names = "--threads", paramLabel = "N", description = "Seeds to run at once (default: one for each core).")
    private int threads = Math.min(MAX_THREADS, Runtime.getRuntime().availableProcessors());

    @Option(names = "--seed", paramLabel = "S", description = "Replay this one seed, and print its transcript.")
    private @Nullable Long seed;

    @Option(
            names = "--queues",
            description = "Simulate the queues, with a coordinator and a database, against a model.")
    private boolean queues;

    @Option(names = "--nodes", description = "Simulate several nodes on one store, which host each other's logs.")
    private boolean nodes;

    @Mixin
    private Console console = new Console();

    public static void main(String[] args) {
        System.exit(new CommandLine(new SimulateCommand()).execute(args));
    }

    @Override
    public Integer call() {
        if (nodes) console.refuseWith("--nodes", "--queues");
        if (seed != null) {
            console.refuseWith("--seed", "--seeds", "--from", "--threads");
            return replay(seed);
        }
        console.requireRange("--seeds", seeds, 1, MAX_SEED);
        console.requireRange("--from", from, 0, MAX_SEED);
        console.requireRange("--threads", threads, 1, MAX_THREADS);
        long start = System.nanoTime();
        Campaign campaign =
                new Campaign(subject(), from, seeds, done -> console.err().println(done + " of " + seeds + " seeds"));
        Campaign.Result result = campaign.run(threads);
        report(result, (System.nanoTime() - start) / 1e9);
        return result.failure() == null ? 0 : 1;
    }

    private Subject subject() {
        return nodes ? Subject.NODES : queues ? Subject.QUEUES : Subject.TRANSACTIONS;
    }

    private int replay(long chosen) {
        List<String> transcript = new ArrayList<>();
        Optional<String> violation = subject().run(chosen, new Census(), transcript::add);
        if (console.wantsJson()) {
            console.printJson(new Replay(chosen, violation.orElse(null), transcript));
        } else {
            transcript.forEach(console.out()::println);
            console.out()
                    .println("Seed " + chosen
                            + violation.map(rule -> " fails. " + rule).orElse(" passes."));
        }
        return violation.isEmpty() ? 0 : 1;
    }

    private void report(Campaign.Result result, double seconds) {
        Map<String, Long> events = new LinkedHashMap<>();
        subject().counts(result.census()).forEach((event, count) -> events.put(event.toString(), count));
        Failure failure = result.failure();
        if (console.wantsJson()) {
            console.printJson(new Summary(from, result.seeds(), seconds, failure, events));
            return;
        }
        PrintWriter out = console.out();
        if (failure == null) events.forEach((event, count) -> out.printf(Locale.ROOT, "%,15d  %s%n", count, event));
        out.printf(
                Locale.ROOT,
                "%,d seeds in %.1f s (%,.0f a second).%n",
                result.seeds(),
                seconds,
                result.seeds() / seconds);
        if (failure == null) {
            out.println("No rule was broken.");
        } else {
            out.println("Seed " + failure.seed() + " fails. " + failure.violation());
            String flag = nodes ? "--nodes " : queues ? "--queues " : "";
            out.println("Replay it with: bin/simulate " + flag + "--seed " + failure.seed());
        }
    }

    record Replay(long seed, @Nullable String violation, List<String> transcript) {}

    record Summary(
            long from, long seeds, double seconds, @Nullable Failure failure, Map<String, Long> events) {}
}
