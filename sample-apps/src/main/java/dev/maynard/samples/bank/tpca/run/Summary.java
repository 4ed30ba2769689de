package dev.maynard.samples.bank.tpca.run;

import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Figures;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.plan.Prediction;
import dev.maynard.samples.bank.tpca.result.Costs;
import dev.maynard.samples.bank.tpca.result.Finding;
import dev.maynard.samples.bank.tpca.result.Measurement;
import dev.maynard.samples.bank.tpca.result.Timings;
import dev.maynard.samples.bank.tpca.result.TpcaResult;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A result, for the terminal. */
public final class Summary {
    private Summary() {}

    public static void print(TpcaResult result, Console console) {
        Measurement run = result.steady().measurement();
        Timings response = run.response();
        console.heading("TPC-A, unaudited");
        line(
                console,
                "Terminals",
                Text.number(run.terminals()) + ", at "
                        + Text.count(result.configuration().branches(), "branch", "branches") + " with "
                        + Text.count(result.configuration().accounts(), "account"));
        line(
                console,
                "Committed",
                Text.number(run.traffic().committed()) + " in " + Text.number((long) run.seconds()) + " s; "
                        + Text.number(run.traffic().refused()) + " refused as busy, "
                        + Text.number(run.traffic().failed()) + " failed");
        line(
                console,
                "Response, ms",
                "mean " + figure(response.meanMillis()) + ", 90% " + figure(response.p90Millis()) + ", 99% "
                        + figure(response.p99Millis()) + ", most " + figure(response.maxMillis()));
        line(
                console,
                "Emulator's lag, ms",
                "90% " + figure(run.lag().p90Millis()) + ", most "
                        + figure(run.lag().maxMillis()) + "; part of the response");
        Costs costs = result.steady().costs();
        line(
                console,
                "In the monitor, ms",
                parts(
                        List.of("waiting", "working", "committing"),
                        costs.serverWaitMillis(),
                        costs.procedureMillis(),
                        costs.commitMillis()));
        line(
                console,
                "Processor, ms each",
                parts(
                        List.of("emulator", "bank", "database"),
                        costs.emulatorCpuMillis(),
                        costs.bankCpuMillis(),
                        costs.databaseCpuMillis()));

        Prediction.of(result).ifPresent(prediction -> console.say("  " + prediction.sentence()));

        console.heading("ACID tests");
        for (Finding finding : result.acid()) {
            String verdict = switch (finding.verdict()) {
                case PASSED -> "passed";
                case FAILED -> "FAILED";
                case NOT_RUN -> "not run";
            };
            console.say("  %-8s %-12s %s".formatted(verdict, finding.property(), finding.test()));
            if (finding.verdict() != Finding.Verdict.PASSED) console.say(" ".repeat(24) + finding.detail());
        }
        verdict(result, console);
    }

    private static void verdict(TpcaResult result, Console console) {
        String rate = Figures.rate(result.tps());
        if (!result.qualified()) {
            console.heading(rate + " transactions a second. This is not a qualified rate, because of these rules:");
            result.brokenRules().forEach(rule -> console.say("  " + rule.sentence()));
            return;
        }
        Double price = result.pricePerTpsA();
        console.heading(rate + " tpsA" + (price == null ? "" : ", at a price of " + figure(price) + " for each")
                + ". Every rule was kept.");
    }

    private static String parts(List<String> names, @Nullable Double... millis) {
        List<String> parts = new ArrayList<>();
        for (int i = 0; i < millis.length; i++) {
            Double part = millis[i];
            if (part != null) parts.add(names.get(i) + " " + figure(part));
        }
        return String.join(", ", parts);
    }

    private static void line(Console console, String label, String text) {
        if (!text.isEmpty()) console.say("  %-20s %s".formatted(label, text));
    }

    private static String figure(double value) {
        return Figures.fixed(value, 2);
    }
}
