package dev.maynard.samples.bank.plan;

import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Figures;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The numbers for one run of a model, and where each came from. */
final class Inputs {
    private enum Origin {
        GIVEN,
        MEASURED,
        DEFAULT
    }

    private record Value(double number, Origin origin) {}

    private final List<Input> all;
    private final Map<Input, Value> values = new HashMap<>();

    /** Reads a parsed command that {@link #declare} prepared. */
    Inputs(List<Input> all, CommandSpec command) {
        this.all = all;
        for (Input input : all) {
            String text = command.findOption(input.option()).getValue();
            values.put(
                    input,
                    text == null
                            ? new Value(input.fallback(), Origin.DEFAULT)
                            : new Value(input.parse(text), Origin.GIVEN));
        }
    }

    static void declare(List<Input> all, CommandSpec command) {
        for (Input input : all) {
            String help =
                    input.meaning() + ": " + input.range() + " (default " + Figures.plain(input.fallback()) + ").";
            command.addOption(OptionSpec.builder(input.option())
                    .type(String.class)
                    .paramLabel(input.whole() ? "N" : "X")
                    .description(help.replace("%", "%%"))
                    .order(all.indexOf(input) + 10)
                    .build());
        }
    }

    /** Replaces a default. What the user gave stays. */
    void measured(Input input, double number) {
        if (isGiven(input)) return;
        if (!input.allows(number)) {
            throw new BadInputException("The measurement puts " + input.option() + " at " + Figures.of(number)
                    + ", outside its range of " + input.range() + ". Give " + input.option() + " yourself.");
        }
        values.put(input, new Value(number, Origin.MEASURED));
    }

    boolean isGiven(Input input) {
        return value(input).origin() == Origin.GIVEN;
    }

    double get(Input input) {
        return value(input).number();
    }

    int whole(Input input) {
        return (int) get(input);
    }

    /** A percentage, from 0 to 1. */
    double share(Input input) {
        return get(input) / 100;
    }

    Table table() {
        Table table = new Table("<><<", "Input", "Value", "Source", "Meaning");
        for (Input input : all) {
            Value value = value(input);
            boolean longTail = value.origin() == Origin.MEASURED && !input.whole();
            table.row(
                    input.option(),
                    longTail ? Figures.of(value.number()) : Figures.plain(value.number()),
                    source(value),
                    input.meaning());
        }
        return table;
    }

    Map<String, Object> fields() {
        Map<String, Object> fields = new LinkedHashMap<>();
        for (Input input : all) {
            Map<String, Object> field = new LinkedHashMap<>(Map.of("value", get(input)));
            field.put("source", source(value(input)));
            fields.put(input.option().substring(2), field);
        }
        return fields;
    }

    private static String source(Value value) {
        return value.origin().name().toLowerCase(Locale.ROOT);
    }

    private Value value(Input input) {
        return Objects.requireNonNull(values.get(input));
    }
}
