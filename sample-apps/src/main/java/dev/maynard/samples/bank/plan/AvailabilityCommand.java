package dev.maynard.samples.bank.plan;

import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Figures;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.plan.model.Availability;
import dev.maynard.samples.bank.plan.model.Tier;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "availability", description = "Predict the yearly downtime of a number of nodes.")
final class AvailabilityCommand extends ModelCommand {
    private static final Input NODES = Input.count("--nodes", "Nodes in all", 2, 1, 100_000);
    private static final Input NEEDED = Input.count("--needed", "Nodes that the load needs", 1, 1, 100_000);
    private static final Input MTBF =
            Input.number("--mtbf-hours", "A node's mean time between failures", 4380, 0.01, 1e9);
    private static final Input REPAIR =
            Input.number("--repair-hours", "Mean time to repair, with the call-out", 4, 0.0001, 100_000);
    private static final Input FAILOVER =
            Input.number("--failover-seconds", "Pause in service when a node fails", 10, 0, 86_400);
    private static final Input REJOIN =
            Input.number("--rejoin-seconds", "Pause in service when it comes back", 0, 0, 86_400);
    private static final String TIER_FORM = "NAME=COUNT,MTBF_HOURS,REPAIR_HOURS,FAILOVER_SECONDS";
    private static final int MAX_TIERS = 100;
    private static final int SPARES_SHOWN = 3;

    @Option(
            names = "--tier",
            paramLabel = "TIER",
            order = 50,
            description = "Other parts, of which the service needs one, as " + TIER_FORM
                    + ". For example: database=2,8760,4,30. Up to " + MAX_TIERS + " tiers.")
    List<String> tiers = new ArrayList<>();

    AvailabilityCommand(Console console) {
        super(console, NODES, NEEDED, MTBF, REPAIR, FAILOVER, REJOIN);
    }

    @Override
    Map<String, Object> answer(Inputs inputs) {
        int nodes = inputs.whole(NODES);
        int needed = inputs.whole(NEEDED);
        if (needed > nodes) {
            throw new BadInputException("--needed is " + needed + ", but --nodes is only " + nodes + ".");
        }
        if (tiers.size() > MAX_TIERS) throw new BadInputException("Give --tier at most " + MAX_TIERS + " times.");
        List<Tier> others = tiers.stream().map(AvailabilityCommand::tier).toList();

        Availability chosen = with(nodes, inputs, others);
        console.say("With " + Text.count(nodes, "node") + ", and " + Text.number(needed) + " needed: "
                + Figures.of(chosen.downtimeMinutes()) + " minutes of downtime a year, or " + percent(chosen)
                + " available.");
        Table table = new Table(">>>>>", "Nodes", "Minutes a year", "From failures", "From failovers", "Available");
        List<Map<String, Object>> choices = new ArrayList<>();
        IntStream.concat(IntStream.rangeClosed(needed, needed + SPARES_SHOWN), IntStream.of(nodes))
                .distinct()
                .forEach(count -> {
                    Availability choice = with(count, inputs, others);
                    table.row(
                            Text.number(count),
                            Figures.fixed(choice.downtimeMinutes(), 3),
                            Figures.fixed(choice.failureMinutes(), 3),
                            Figures.fixed(choice.reconfigurationMinutes(), 3),
                            percent(choice));
                    choices.add(fields(count, choice));
                });
        table.print(console);
        Map<String, Object> fields = fields(nodes, chosen);
        fields.put("choices", choices);
        if (!others.isEmpty()) fields.put("tiers", shares(chosen));
        return fields;
    }

    private static Availability with(int nodes, Inputs inputs, List<Tier> others) {
        List<Tier> all = new ArrayList<>(others);
        double pause = inputs.get(FAILOVER) + inputs.get(REJOIN);
        all.add(0, new Tier("nodes", nodes, inputs.whole(NEEDED), inputs.get(MTBF), inputs.get(REPAIR), pause));
        return new Availability(all);
    }

    private static Tier tier(String text) {
        int equals = text.lastIndexOf('=');
        String[] numbers = text.substring(equals + 1).split(",", -1);
        if (equals < 1 || numbers.length != 4) {
            throw new BadInputException("--tier must be " + TIER_FORM + ", not " + Text.quote(text) + ".");
        }
        String name = text.substring(0, equals).strip();
        String place = " of --tier " + Text.quote(name);
        return new Tier(
                name,
                (int) NODES.named("COUNT" + place).parse(numbers[0]),
                1,
                MTBF.named("MTBF_HOURS" + place).parse(numbers[1]),
                REPAIR.named("REPAIR_HOURS" + place).parse(numbers[2]),
                FAILOVER.named("FAILOVER_SECONDS" + place).parse(numbers[3]));
    }

    /** What each tier would cost if nothing else ever failed. */
    private List<Map<String, Object>> shares(Availability whole) {
        Table table = new Table("<>>", "Tier", "Parts", "Minutes a year");
        List<Map<String, Object>> shares = new ArrayList<>();
        for (Tier tier : whole.tiers()) {
            double minutes = new Availability(List.of(tier)).downtimeMinutes();
            table.row(tier.name().replace('\n', ' '), Text.number(tier.count()), Figures.fixed(minutes, 3));
            Map<String, Object> share = new LinkedHashMap<>(Map.of("name", tier.name()));
            share.put("downtimeMinutes", minutes);
            shares.add(share);
        }
        table.print(console);
        return shares;
    }

    private static Map<String, Object> fields(int nodes, Availability availability) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("nodes", nodes);
        fields.put("downtimeMinutes", availability.downtimeMinutes());
        fields.put("failureMinutes", availability.failureMinutes());
        fields.put("reconfigurationMinutes", availability.reconfigurationMinutes());
        fields.put("availability", availability.share());
        return fields;
    }

    /** Rounded down, since nothing that can fail is 100% available. */
    private static String percent(Availability availability) {
        return Figures.fixed(Math.min(99.99999, Math.floor(availability.share() * 1e7) / 1e5), 5) + "%";
    }
}
