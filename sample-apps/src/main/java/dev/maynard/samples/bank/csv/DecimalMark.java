package dev.maynard.samples.bank.csv;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A way of writing numbers, named after what stands before the decimals. */
@SuppressWarnings("ImmutableEnumChecker") // A Pattern is immutable.
public enum DecimalMark {
    POINT('.', ','),
    COMMA(',', '.');

    private final Pattern grammar;

    DecimalMark(char decimal, char thousands) {
        grammar =
                Pattern.compile("(?<whole>\\d*|[1-9]\\d{0,2}(?<group>[ '" + thousands + "])\\d{3}(?:\\k<group>\\d{3})*)"
                        + "(?:[" + decimal + "](?<fraction>\\d+))?(?<exponent>[eE][+-]?\\d{1,2})?");
    }

    /** The value of digits and marks, if they are a number when written this way. */
    Optional<BigDecimal> read(String digits) {
        Matcher number = grammar.matcher(digits);
        if (!number.matches()) return Optional.empty();
        String whole = number.group("whole").replaceAll("\\D", "");
        String fraction = number.group("fraction");
        String exponent = number.group("exponent");
        if (whole.isEmpty() && fraction == null) return Optional.empty();
        if (exponent != null && number.group("group") != null) return Optional.empty();
        return Optional.of(
                new BigDecimal(whole + (fraction == null ? "" : "." + fraction) + (exponent == null ? "" : exponent)));
    }
}
