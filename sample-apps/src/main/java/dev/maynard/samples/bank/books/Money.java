package dev.maynard.samples.bank.books;

import java.math.BigDecimal;
import java.util.Locale;

/** Writes amounts for people, the same in every locale. */
public final class Money {
    private Money() {}

    public static String format(BigDecimal amount) {
        return String.format(Locale.ROOT, "%,.2f", amount);
    }

    public static String formatChange(BigDecimal amount) {
        return (amount.signum() > 0 ? "+" : "") + format(amount);
    }
}
