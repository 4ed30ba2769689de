package dev.maynard.samples.bank.tpca.run;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.console.Figures;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.tpca.result.Finding;
import dev.maynard.samples.bank.tpca.result.Measurement;
import dev.maynard.samples.bank.tpca.result.Rule;
import dev.maynard.samples.bank.tpca.result.Slice;
import dev.maynard.samples.bank.tpca.result.Timings;
import dev.maynard.samples.bank.tpca.result.Traffic;
import dev.maynard.samples.bank.tpca.terminal.Script.Floor;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Holds a run against each of TPC-A's rules. */
final class Rules {
    static final double CYCLE_SECONDS = 10;

    private static final int ACCOUNTS_PER_BRANCH = 100_000;
    private static final int INTERVAL_SECONDS = 15 * 60;
    private static final int RESPONSE_MILLIS = 2000;
    private static final double MAX_DRIFT = 0.05;

    private Rules() {}

    static List<Rule> judge(Floor floor, Measurement run, Equipment equipment, List<Finding> acid) {
        Traffic traffic = run.traffic();
        return List.of(
                scale(floor, run),
                new Rule(
                        "row-sizes",
                        "Rows must hold at least 100 bytes, and history rows 50",
                        equipment.rowBytes() + " and " + equipment.historyBytes() + " bytes",
                        equipment.rowBytes() >= 100 && equipment.historyBytes() >= 50),
                new Rule(
                        "message-sizes",
                        "Each request must hold at least 100 bytes, and each reply 200",
                        traffic.minRequestBytes() + " and " + traffic.minReplyBytes() + " bytes",
                        traffic.minRequestBytes() >= 100 && traffic.minReplyBytes() >= 200),
                new Rule(
                        "remote-accounts",
                        "15% of accounts must be at another branch, give or take 1",
                        format("%.2f%%", traffic.remotePercent()),
                        Math.abs(traffic.remotePercent() - 15) <= 1),
                new Rule(
                        "cycle-time",
                        "A terminal's mean cycle must be at least 10 s",
                        format("%.3f s", Math.floor(traffic.meanCycleSeconds() * 1e3) / 1e3),
                        traffic.meanCycleSeconds() >= CYCLE_SECONDS),
                responseTime(run),
                new Rule(
                        "steady-interval",
                        "The measured interval must last at least 15 minutes",
                        format("%,d s", (long) run.seconds()),
                        run.seconds() >= INTERVAL_SECONDS),
                steadiness(run),
                new Rule(
                        "no-failures",
                        "Every transaction must get a correct reply",
                        traffic.failed() == 0
                                ? "none failed"
                                : Text.number(traffic.failed()) + " failed, the first with " + traffic.firstFailure(),
                        traffic.failed() == 0),
                new Rule(
                        "durable-commit",
                        "A commit must be on disk before it is reported",
                        equipment.durability(),
                        equipment.durable()),
                acid(acid));
    }

    static Rule responseTime(Measurement run) {
        Timings response = run.response();
        return new Rule(
                "response-time",
                "90% of transactions must take under 2 s",
                response.count() == 0 ? "none committed" : format("90%% within %,.1f ms", response.p90Millis()),
                response.count() > 0 && response.p90Millis() < RESPONSE_MILLIS);
    }

    private static Rule scale(Floor floor, Measurement run) {
        return new Rule(
                "scale",
                "Each tps must have a branch, 10 terminals and 100,000 accounts",
                format(
                        "%s tps on %s, %s and %s",
                        Figures.rate(run.tps()),
                        Text.count(floor.branches(), "branch", "branches"),
                        Text.count(floor.terminals(), "terminal"),
                        Text.count((long) floor.branches() * floor.accountsPerBranch(), "account")),
                run.tps() <= floor.branches()
                        && floor.terminals() == floor.branches() * Chart.TELLERS_PER_BRANCH
                        && floor.accountsPerBranch() >= ACCOUNTS_PER_BRANCH);
    }

    private static Rule steadiness(Measurement run) {
        String required = "The interval's first and last thirds must have the same rate, within 5% or chance";
        List<Slice> slices = run.series().stream()
                .filter(slice -> slice.endSecond() > run.warmUpSeconds())
                .toList();
        int third = slices.size() / 3;
        if (third == 0) return new Rule("steady-state", required, "too short to tell", false);
        double first = meanTps(slices.subList(0, third));
        double last = meanTps(slices.subList(slices.size() - third, slices.size()));
        double chance = 4 * Math.sqrt((first + last) / (run.seconds() / 3));
        return new Rule(
                "steady-state",
                required,
                format("%,.1f and %,.1f a second", first, last),
                Math.abs(first - last) <= Math.max(MAX_DRIFT * run.tps(), chance));
    }

    private static double meanTps(List<Slice> slices) {
        return slices.stream().mapToDouble(Slice::tps).average().orElse(0);
    }

    private static Rule acid(List<Finding> findings) {
        Map<Finding.Verdict, Long> counts =
                findings.stream().collect(Collectors.groupingBy(Finding::verdict, Collectors.counting()));
        long passed = counts.getOrDefault(Finding.Verdict.PASSED, 0L);
        return new Rule(
                "acid",
                "Every ACID test must pass",
                format(
                        "%d passed, %d failed, %d not run",
                        passed,
                        counts.getOrDefault(Finding.Verdict.FAILED, 0L),
                        counts.getOrDefault(Finding.Verdict.NOT_RUN, 0L)),
                passed > 0 && passed == findings.size());
    }

    @SuppressWarnings("AnnotateFormatMethod") // Error Prone's annotations are not on the class path.
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
