package dev.maynard.acms.web.internal.draft;

import java.math.BigDecimal;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a number as people type it, and never guesses between two readings. */
final class TypedNumber {
    /** The decimals of a field that sets no limit on them. */
    static final int ANY_DECIMALS = -1;

    private static final int GROUP = 3;
    private static final Pattern AMBIGUOUS = Pattern.compile("([1-9]\\d{0,2})([.,])(\\d{3})");
    private static final Pattern WITH_POINT = notation(", '", ".");
    private static final Pattern WITH_COMMA = notation(". '", ",");
    private static final Pattern CURRENCY_SIGN = Pattern.compile("\\p{Sc}");
    private static final Pattern LEDGER_NEGATIVE = Pattern.compile("\\(\\d.*\\)|\\d.*-");
    private static final Pattern IN_FOURS = Pattern.compile("\\d{4}(?: \\d{4})*(?: \\d{1,4})");

    private TypedNumber() {}

    /** Groups of three, or the Indian groups of two before the last, all with the same separator. */
    private static Pattern notation(String separators, String mark) {
        String threes = "[1-9]\\d{0,2}(?<three>[" + separators + "])\\d{3}(?:\\k<three>\\d{3})*";
        String twos = "[1-9]\\d?(?<two>[" + separators.replace(".", "") + "])(?:\\d{2}\\k<two>)+\\d{3}";
        return Pattern.compile("(?<whole>\\d*|" + threes + "|" + twos + ")(?:[" + mark + "](?<fraction>\\d*))?");
    }

    /**
     * @param decimals how many the field allows, or {@link #ANY_DECIMALS}
     * @throws IllegalArgumentException with what to tell the user
     */
    static BigDecimal read(String typed, int decimals) {
        String text = TypedText.plain(typed);
        if (CURRENCY_SIGN.matcher(text).find())
            throw new IllegalArgumentException("must be a number with no currency sign");
        if (LEDGER_NEGATIVE.matcher(text).matches()) {
            throw new IllegalArgumentException("must be a number, with a minus sign in front if it is negative");
        }
        String sign = text.startsWith("-") ? "-" : "";
        String unsigned = text.replaceFirst("^[-+] ?", "");
        if (decimals == 0 && IN_FOURS.matcher(unsigned).matches()) unsigned = unsigned.replace(" ", "");

        Matcher twoWays = AMBIGUOUS.matcher(unsigned);
        if (twoWays.matches()) {
            if (decimals >= GROUP && twoWays.group(2).equals(".")) return new BigDecimal(sign + unsigned);
            throw new IllegalArgumentException(ambiguity(sign + twoWays.group(1), twoWays.group(3), decimals));
        }
        Matcher parts = WITH_POINT.matcher(unsigned);
        if (!parts.matches()) parts = WITH_COMMA.matcher(unsigned);
        if (!parts.matches() || unsigned.chars().noneMatch(Character::isDigit)) {
            throw new IllegalArgumentException(
                    decimals == 0 ? "must be a whole number, such as 1250" : "must be a number, such as 1250 or 12.5");
        }
        String fraction = parts.group("fraction") == null ? "" : "." + parts.group("fraction");
        BigDecimal number = new BigDecimal(sign + "0" + parts.group("whole").replaceAll("\\D", "") + fraction);
        boolean idleZeros = decimals != ANY_DECIMALS
                && number.scale() > decimals
                && number.stripTrailingZeros().scale() <= decimals;
        return idleZeros ? number.setScale(decimals) : number;
    }

    /** Text that {@link #read} takes back as the same number. */
    static String write(BigDecimal number, int decimals) {
        boolean ambiguous = AMBIGUOUS.matcher(number.abs().toPlainString()).matches() && decimals < GROUP;
        return number.toPlainString() + (ambiguous ? "0" : "");
    }

    private static String ambiguity(String before, String after, int decimals) {
        BigDecimal small = new BigDecimal(before + "." + after).stripTrailingZeros();
        String start = "is ambiguous: the separator could mark thousands or decimals. Type " + before + after;
        boolean smallFits = decimals == ANY_DECIMALS || small.scale() <= decimals;
        if (smallFits) return start + " or " + write(small, decimals);
        return start + (decimals == 0 ? " if you mean that" : ", or at most " + decimals + " after the separator");
    }
}
