package dev.maynard.samples.bank.console;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;

/** Measured and computed quantities, with as many digits as a reader can use. */
public final class Figures {
    private static final List<String> BYTE_UNITS = List.of("bytes", "kB", "MB", "GB", "TB", "PB");

    private Figures() {}

    /** Three significant digits, or all the whole ones. */
    public static String of(double value) {
        if (!Double.isFinite(value)) return "unbounded";
        if (value == 0 || Math.abs(value) >= 100) return fixed(value, 0);
        BigDecimal rounded = new BigDecimal(value).round(new MathContext(3));
        return fixed(value, Math.min(6, 2 - (rounded.precision() - rounded.scale() - 1)));
    }

    public static String fixed(double value, int decimals) {
        return String.format(Locale.ROOT, "%,." + decimals + "f", value);
    }

    /** A measured rate, which is never rounded up. */
    public static String rate(double tps) {
        return fixed(BigDecimal.valueOf(tps).setScale(2, RoundingMode.DOWN).doubleValue(), 2);
    }

    /** From a share of 0 to 1. */
    public static String percent(double share) {
        return fixed(100 * share, 1) + "%";
    }

    /** In powers of 1,000. */
    public static String bytes(double bytes) {
        double value = bytes;
        int unit = 0;
        for (; value >= 1000 && unit < BYTE_UNITS.size() - 1; unit++) value /= 1000;
        return of(value) + " " + BYTE_UNITS.get(unit);
    }

    /** As it would be typed: no grouping, and no zeros at the end. */
    public static String plain(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(12))
                .stripTrailingZeros()
                .toPlainString();
    }
}
