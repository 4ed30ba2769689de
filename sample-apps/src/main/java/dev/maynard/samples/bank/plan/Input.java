package dev.maynard.samples.bank.plan;

import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Figures;
import dev.maynard.samples.bank.console.Text;
import java.util.regex.Pattern;

/**
 * A number that a model needs. Its option, its help, its check and its line in the output all come from here.
 *
 * @param fallback stands in when the number is neither given nor measured
 */
record Input(String option, String meaning, double fallback, double min, double max, boolean whole) {
    /** Java's own parser would also take NaN, 0x1p3 and 5d. */
    private static final Pattern DECIMAL = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    static Input number(String option, String meaning, double fallback, double min, double max) {
        return new Input(option, meaning, fallback, min, max, false);
    }

    static Input count(String option, String meaning, int fallback, int min, int max) {
        return new Input(option, meaning, fallback, min, max, true);
    }

    /** The same kind of number, in another place on the command line. */
    Input named(String place) {
        return new Input(place, meaning, fallback, min, max, whole);
    }

    String range() {
        return Figures.plain(min) + " to " + Figures.plain(max);
    }

    double parse(String text) {
        String digits = text.strip();
        double value = DECIMAL.matcher(digits).matches() ? Double.parseDouble(digits) : Double.NaN;
        if (allows(value)) return value;
        throw new BadInputException(option + " must be a " + (whole ? "whole " : "") + "number from " + range()
                + ", not " + Text.quote(text) + "."
                + (text.contains(",") ? " Write decimals with a point, and thousands without a comma." : ""));
    }

    boolean allows(double value) {
        return value >= min && value <= max && (!whole || value == Math.rint(value));
    }
}
