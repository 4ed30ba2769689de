package dev.maynard.samples.bank.csv;

import java.math.BigDecimal;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A cell, read as a number in every way that it can be.
 *
 * @param values none if it is not a number, and two if it is ambiguous, like 1,234; in rising order
 * @param currency the sign before or after it, or the empty string
 */
record Numeral(List<BigDecimal> values, String currency) {
    private static final int MAX_LENGTH = 40;
    private static final Pattern DIGITS = Pattern.compile("\\d{1,18}");
    private static final Pattern SIGNS = Pattern.compile(
            "(?<open>[-+(])? ?(?<before>[$\u20ac\u00a3\u00a5])? ?(?<digits>[\\d.,].*?) ?(?<after>[$\u20ac\u00a3\u00a5])?(?<close>[-)])?");

    static Numeral of(String cell, Set<DecimalMark> marks) {
        if (DIGITS.matcher(cell).matches()) return new Numeral(List.of(new BigDecimal(cell).stripTrailingZeros()), "");
        Matcher signs = SIGNS.matcher(cell.length() > MAX_LENGTH ? "" : plain(cell));
        if (!signs.matches() || (signs.group("before") != null && signs.group("after") != null)) {
            return new Numeral(List.of(), "");
        }
        String open = signs.group("open");
        boolean negative = (open != null && !open.equals("+")) || signs.group("close") != null;
        String currency = signs.group("before") != null ? signs.group("before") : signs.group("after");
        List<BigDecimal> values = marks.stream()
                .flatMap(mark -> mark.read(signs.group("digits")).stream())
                .map(value -> (negative ? value.negate() : value).stripTrailingZeros())
                .distinct()
                .sorted()
                .toList();
        return new Numeral(values, currency == null ? "" : currency);
    }

    static boolean isNumber(String cell) {
        return !of(cell, EnumSet.allOf(DecimalMark.class)).values().isEmpty();
    }

    /** Maps typographic and full-width forms to ASCII. Unicode's own folding would also turn 10 squared into 102. */
    private static String plain(String cell) {
        StringBuilder plain = new StringBuilder();
        cell.chars()
                .forEach(c -> plain.append(
                        switch (c) {
                            case 0x00A0, 0x2009, 0x202F -> ' ';
                            case 0x2019 -> '\'';
                            case 0x2212 -> '-';
                            default -> (char) (c >= 0xFF01 && c <= 0xFF5E ? c - 0xFF01 + '!' : c);
                        }));
        return plain.toString();
    }
}
