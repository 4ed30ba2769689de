package dev.maynard.samples.bank.tpca.page;

import com.samskivert.mustache.Mustache;
import dev.maynard.samples.bank.console.Figures;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.plan.Prediction;
import dev.maynard.samples.bank.plan.model.QueueingModel;
import dev.maynard.samples.bank.tpca.result.Configuration;
import dev.maynard.samples.bank.tpca.result.Finding;
import dev.maynard.samples.bank.tpca.result.Level;
import dev.maynard.samples.bank.tpca.result.Measurement;
import dev.maynard.samples.bank.tpca.result.Timings;
import dev.maynard.samples.bank.tpca.result.TpcaResult;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Fills in {@code page.html}. The template escapes every value but the style sheet and the graphs. */
public final class TpcaPage {
    private static final DateTimeFormatter WHEN = DateTimeFormatter.ofPattern(
                    "d MMMM uuuu, HH:mm 'UTC'", Locale.ENGLISH)
            .withZone(ZoneOffset.UTC);

    record Fact(String name, String value) {}

    record Check(String property, String test, String detail, String verdict, String tone) {}

    private final TpcaResult result;
    private final Measurement steady;
    private final Map<String, Object> page = new HashMap<>();

    private TpcaPage(TpcaResult result) {
        this.result = result;
        steady = result.steady().measurement();
    }

    /** The page has no scripts, and asks for nothing over the network. */
    public static String html(TpcaResult result) {
        return html(result, new Graphs(result).draw());
    }

    static String html(TpcaResult result, List<Graph> graphs) {
        TpcaPage filling = new TpcaPage(result);
        filling.page.put("style", Resources.text("/bank/report/page.css"));
        filling.page.put("graphs", graphs);
        filling.headline();
        filling.checks();
        filling.times();
        filling.prediction();
        filling.configuration();
        return Mustache.compiler()
                .emptyStringIsFalse(true)
                .compile(Resources.text("/bank/report/page.html"))
                .execute(filling.page);
    }

    private void headline() {
        Timings response = steady.response();
        page.put("rate", Figures.rate(result.tps()));
        page.put("unit", result.qualified() ? "tpsA" : "tps");
        page.put("qualified", result.qualified());
        page.put("broken", result.brokenRules());
        page.put("brokenCount", Text.count(result.brokenRules().size(), "rule"));
        page.put("when", when(result.startedAt()));
        page.put("mode", mode());
        page.put("system", system());
        List<Fact> tiles = new ArrayList<>(List.of(
                new Fact("90% of responses within", Runs.millis(response, response.p90Millis()) + " ms"),
                new Fact("Terminals", Text.number(steady.terminals())),
                new Fact("Measured for", Runs.duration(steady.seconds())),
                new Fact("Transactions", Text.number(steady.traffic().committed())),
                new Fact("ACID tests", acidSummary())));
        Double price = result.pricePerTpsA();
        if (price != null) tiles.add(new Fact("Price per tpsA", Figures.fixed(price, 2)));
        page.put("tiles", tiles);
        page.put("price", price());
    }

    /** The databases without their settings, and the machine if the bank ran on it. */
    private String system() {
        boolean local = result.steady().costs().bankCpuMillis() != null;
        return result.configuration().details().entrySet().stream()
                .filter(fact -> fact.getKey().startsWith("Database")
                        || (local && fact.getKey().equals("Machine")))
                .map(fact -> Text.withoutPasswords(fact.getValue()).replaceFirst(";.*", ""))
                .distinct()
                .collect(Collectors.joining(" · "));
    }

    private String mode() {
        return switch (result.mode()) {
            case FIXED -> "At a chosen load";
            case SEARCH -> "At the highest load that a search sustained";
            case SATURATED -> "Saturated, with no think time";
        };
    }

    private static String when(String instant) {
        try {
            return WHEN.format(Instant.parse(instant));
        } catch (DateTimeException e) {
            return instant;
        }
    }

    private String acidSummary() {
        if (result.acidFailed()) return "Failed";
        long passed = result.acid().stream()
                .filter(finding -> finding.verdict() == Finding.Verdict.PASSED)
                .count();
        return passed == 0 ? "Not run" : passed + " of " + result.acid().size() + " passed";
    }

    private String price() {
        Double total = result.price();
        if (total == null) return "";
        Double each = result.pricePerTpsA();
        return "The system's price was given as " + Figures.fixed(total, 2) + ", in the tester's own currency. "
                + (each == null
                        ? "The run did not qualify, so it has no price per tpsA."
                        : "That is " + Figures.fixed(each, 2) + " per tpsA.");
    }

    private void checks() {
        page.put("rules", result.rules());
        page.put("acidFailed", result.acidFailed());
        page.put("acid", result.acid().stream().map(TpcaPage::check).toList());
        page.put("firstFailure", steady.traffic().firstFailure());
    }

    private static Check check(Finding finding) {
        return switch (finding.verdict()) {
            case PASSED -> new Check(finding.property(), finding.test(), finding.detail(), "Passed", "good");
            case FAILED -> new Check(finding.property(), finding.test(), finding.detail(), "Failed", "bad");
            case NOT_RUN -> new Check(finding.property(), finding.test(), finding.detail(), "Not run", "open");
        };
    }

    private void times() {
        Level level = result.steady();
        page.put("runs", Runs.all(result));
        page.put(
                "distributions",
                List.of(
                        Runs.distribution("Response time", steady.response()),
                        Runs.distribution("Emulator's lag", steady.lag())));
        page.put(
                "breakdowns",
                steady.response().count() == 0
                        ? List.of()
                        : List.of(
                                Breakdown.elapsed(level),
                                Breakdown.processor(
                                        level, result.configuration().processors())));
    }

    private void prediction() {
        Prediction prediction = Prediction.of(result).orElse(null);
        if (prediction == null) {
            page.put("prediction", false);
            return;
        }
        QueueingModel model = prediction.model();
        Timings response = steady.response();
        double tps = result.tps();
        double busy = tps * Breakdown.processorMillis(result.steady()) / 1000 / model.processors();
        List<Runs.Row> rows = List.of(
                beside(
                        "Maximum qualified throughput, tps",
                        Figures.of(prediction.maxQualifiedTps()),
                        prediction.errorPercent().isPresent() ? Figures.rate(tps) : "not found"),
                beside(
                        "Mean response at the measured rate, ms",
                        Figures.of(model.meanMillis(tps)),
                        Runs.millis(response, response.meanMillis())),
                beside(
                        "90% response at the measured rate, ms",
                        Figures.of(model.percentileMillis(tps, Prediction.SHARE)),
                        Runs.millis(response, response.p90Millis())),
                beside(
                        "Processors busy at the measured rate",
                        Figures.percent(model.backEndUtilization(tps)),
                        Figures.percent(busy)));
        page.put(
                "prediction",
                Map.of(
                        "sentence", prediction.sentence(),
                        "cpu", Figures.of(model.cpuMillis()),
                        "delay", Figures.of(model.delayMillis()),
                        "processors", Text.count(model.processors(), "processor"),
                        "rows", rows));
    }

    private static Runs.Row beside(String name, String predicted, String measured) {
        return new Runs.Row(name, false, List.of(predicted, measured));
    }

    private void configuration() {
        Configuration system = result.configuration();
        List<Fact> facts = new ArrayList<>();
        system.details().forEach((name, value) -> facts.add(new Fact(name, Text.withoutPasswords(value))));
        facts.add(new Fact("Processors", Text.number(system.processors())));
        if (system.servers() > 0) facts.add(new Fact("Procedure servers", Text.number(system.servers())));
        facts.add(new Fact(
                "Scale",
                Text.count(system.branches(), "branch", "branches") + " and " + Text.count(system.accounts(), "account")
                        + ", in " + Text.count(system.databases(), "database")));
        facts.add(new Fact("Warm-up", Runs.duration(steady.warmUpSeconds())));
        page.put("configuration", facts);
        page.put("command", Text.withoutPasswords(result.command()));
    }
}
