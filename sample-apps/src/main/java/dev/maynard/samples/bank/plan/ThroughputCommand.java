package dev.maynard.samples.bank.plan;

import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Figures;
import dev.maynard.samples.bank.plan.model.QueueingModel;
import dev.maynard.samples.bank.tpca.result.ResultFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "throughput", description = "Predict the maximum qualified throughput from service times.")
final class ThroughputCommand extends ModelCommand {
    private static final Input CPU =
            Input.number("--cpu-ms", "Back-end processor time for a transaction", 1, 0.001, 3_600_000);
    private static final Input PROCESSORS = Input.count("--processors", "Back-end processors", 2, 1, 100_000);
    private static final Input DELAY =
            Input.number("--delay-ms", "Mean wait for log, disks, locks and messages", 2, 0, 3_600_000);
    private static final Input FRONT_END =
            Input.number("--front-end-ms", "Front-end processor time for a transaction", 0, 0, 3_600_000);
    private static final Input FRONT_ENDS = Input.count("--front-ends", "Front ends", 1, 1, 100_000);
    private static final Input PERCENTILE =
            Input.number("--percentile", "Percent of responses within the limit", 100 * Prediction.SHARE, 1, 99.999);
    private static final Input LIMIT =
            Input.number("--limit-ms", "The response-time limit", Prediction.LIMIT_MILLIS, 0.001, 3_600_000);
    private static final List<Integer> LOAD_PERCENTS = List.of(10, 50, 80, 90, 95, 99, 100);

    @Option(
            names = "--from",
            paramLabel = "FILE",
            order = 1,
            description = "Take service times and processors from the light run in a JSON result of `bank tpca`.")
    @Nullable
    Path from;

    ThroughputCommand(Console console) {
        super(console, CPU, PROCESSORS, DELAY, FRONT_END, FRONT_ENDS, PERCENTILE, LIMIT);
    }

    @Override
    Map<String, Object> answer(Inputs inputs) {
        Prediction saved = from == null ? null : read(from, inputs);
        QueueingModel model = new QueueingModel(
                inputs.whole(FRONT_ENDS),
                inputs.get(FRONT_END),
                inputs.whole(PROCESSORS),
                inputs.get(CPU),
                inputs.get(DELAY));
        double share = inputs.share(PERCENTILE);
        double highest = model.maxQualifiedTps(share, inputs.get(LIMIT));
        String percent = Figures.plain(inputs.get(PERCENTILE)) + "%";
        String goal = percent + " of responses within " + Figures.plain(inputs.get(LIMIT)) + " ms";
        String bottleneck = model.frontEndUtilization(1) > model.backEndUtilization(1) ? "front ends" : "back end";

        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("maxQualifiedTps", highest);
        fields.put("saturationTps", model.saturationTps());
        fields.put("bottleneck", bottleneck);
        if (highest == 0) {
            console.say("No rate has " + goal + ". Even when idle, " + percent + " take up to "
                    + Figures.of(model.percentileMillis(0, share)) + " ms.");
            fields.put("loads", List.of());
            return fields;
        }
        console.say("Maximum qualified throughput: " + Figures.of(highest) + " tps, with " + goal + ".");
        console.say("The " + bottleneck + " would saturate at " + Figures.of(model.saturationTps()) + " tps.");
        if (saved != null && saved.model().equals(model) && !inputs.isGiven(PERCENTILE) && !inputs.isGiven(LIMIT)) {
            console.say(saved.sentence());
            fields.put("measuredTps", saved.result().tps());
            fields.putAll(saved.fields());
        }
        fields.put("loads", loads(model, highest, share, percent));
        return fields;
    }

    private static Prediction read(Path file, Inputs inputs) {
        Prediction saved = Prediction.of(ResultFile.read(file))
                .orElseThrow(() -> new BadInputException(file + " has no light run with the bank's processor time."
                        + " A run with --saturate or --url has none. Give --cpu-ms and --delay-ms instead."));
        inputs.measured(CPU, saved.model().cpuMillis());
        inputs.measured(DELAY, saved.model().delayMillis());
        inputs.measured(PROCESSORS, saved.model().processors());
        return saved;
    }

    private List<Map<String, Object>> loads(QueueingModel model, double highest, double share, String percent) {
        Table table = new Table(">>>>>", "Load", "tps", "Busy", "Mean ms", percent + " ms");
        List<Map<String, Object>> loads = new ArrayList<>();
        for (int load : LOAD_PERCENTS) {
            double tps = highest * (load / 100.0);
            double busy = tps / model.saturationTps();
            double mean = model.meanMillis(tps);
            double percentile = model.percentileMillis(tps, share);
            table.row(load + "%", Figures.of(tps), Figures.percent(busy), Figures.of(mean), Figures.of(percentile));
            Map<String, Object> row = new LinkedHashMap<>();
            row.put("tps", tps);
            row.put("utilization", busy);
            row.put("meanMillis", mean);
            row.put("percentileMillis", percentile);
            loads.add(row);
        }
        table.print(console);
        return loads;
    }
}
