package dev.maynard.samples.bank.plan;

import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Figures;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.plan.model.ClusterModel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "cluster", description = "Predict the throughput of nodes that share data, as nodes are added.")
final class ClusterCommand extends ModelCommand {
    private static final Input NODES = Input.count("--nodes", "Nodes in all", 8, 1, 100_000);
    private static final Input NODE_TPS = Input.number("--node-tps", "Peak rate of one node alone", 1000, 0.001, 1e9);
    private static final Input LOCKS = Input.number("--locks", "Locks on shared data in a transaction", 4, 0, 1e6);
    private static final Input REMOTE_LOCK =
            Input.number("--remote-lock-ms", "Time of a whole node that a remote lock adds", 0.05, 0, 100_000);
    private static final Input IOS = Input.number("--ios", "Disk I/Os for a transaction", 3, 0.001, 1e6);
    private static final Input SHARED_IOPS =
            Input.number("--shared-iops", "I/Os a second of all shared disks; 0 is no limit", 0, 0, 1e12);
    private static final int ALL_SHOWN_UP_TO = 8;

    @Option(
            names = "--measured",
            paramLabel = "NODES=TPS",
            order = 1,
            description = "A peak measured on several nodes, with disks to spare. It sets --remote-lock-ms.")
    @Nullable
    String measured;

    ClusterCommand(Console console) {
        super(console, NODES, NODE_TPS, LOCKS, REMOTE_LOCK, IOS, SHARED_IOPS);
    }

    @Override
    Map<String, Object> answer(Inputs inputs) {
        if (measured != null) calibrate(measured, inputs);
        double iops = inputs.get(SHARED_IOPS);
        ClusterModel model = new ClusterModel(
                inputs.get(NODE_TPS),
                inputs.get(LOCKS),
                inputs.get(REMOTE_LOCK),
                iops == 0 ? Double.POSITIVE_INFINITY : iops / inputs.get(IOS));
        int nodes = inputs.whole(NODES);
        console.say("With " + Text.count(nodes, "node") + ": " + Figures.of(model.tps(nodes)) + " tps, or "
                + Figures.of(speedup(model, nodes)) + " times one node, limited by " + limit(model, nodes) + ".");

        Table table = new Table(">>>><", "Nodes", "tps", "Speedup", "Remote locks", "Limited by");
        List<Map<String, Object>> sizes = new ArrayList<>();
        IntStream.rangeClosed(1, nodes)
                .filter(count -> count <= ALL_SHOWN_UP_TO || Integer.bitCount(count) == 1 || count == nodes)
                .forEach(count -> {
                    table.row(
                            Text.number(count),
                            Figures.of(model.tps(count)),
                            Figures.fixed(speedup(model, count), 2),
                            Figures.percent(ClusterModel.remoteShare(count)),
                            limit(model, count));
                    sizes.add(fields(model, count));
                });
        table.print(console);
        Map<String, Object> fields = fields(model, nodes);
        fields.put("sizes", sizes);
        return fields;
    }

    private static void calibrate(String measured, Inputs inputs) {
        String[] parts = measured.split("=", -1);
        if (parts.length != 2) {
            throw new BadInputException(
                    "--measured must be NODES=TPS, such as 4=34.5, not " + Text.quote(measured) + ".");
        }
        if (inputs.isGiven(REMOTE_LOCK)) throw new BadInputException("Give --measured or --remote-lock-ms, not both.");
        if (!inputs.isGiven(NODE_TPS)) throw new BadInputException("--measured needs --node-tps to compare with.");
        if (inputs.get(LOCKS) == 0) throw new BadInputException("--measured needs --locks above 0.");
        int nodes = (int) Input.count("NODES of --measured", "", 2, 2, 100_000).parse(parts[0]);
        double tps = NODE_TPS.named("TPS of --measured").parse(parts[1]);
        double linear = nodes * inputs.get(NODE_TPS);
        if (tps > linear * (1 + 1e-12)) {
            throw new BadInputException("--measured is above " + nodes + " times --node-tps (" + Figures.plain(linear)
                    + "), which this model cannot explain. Measure one node at its peak again.");
        }
        double millis = ClusterModel.remoteLockMillis(inputs.get(NODE_TPS), inputs.get(LOCKS), nodes, tps);
        inputs.measured(REMOTE_LOCK, Math.max(0, millis));
    }

    private static Map<String, Object> fields(ClusterModel model, int nodes) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("nodes", nodes);
        fields.put("tps", model.tps(nodes));
        fields.put("speedup", speedup(model, nodes));
        fields.put("limitedBy", limit(model, nodes));
        return fields;
    }

    private static double speedup(ClusterModel model, int nodes) {
        return model.tps(nodes) / model.tps(1);
    }

    private static String limit(ClusterModel model, int nodes) {
        return model.isLimitedByDisks(nodes) ? "disks" : "processors";
    }
}
