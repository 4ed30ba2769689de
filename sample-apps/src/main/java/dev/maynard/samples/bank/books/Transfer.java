package dev.maynard.samples.bank.books;

import java.math.BigDecimal;
import java.util.UUID;

/** An order to move money. Both of its history entries carry its id. */
public record Transfer(UUID id, int from, int to, BigDecimal amount) {
    public static final BigDecimal MAX_AMOUNT = new BigDecimal("1000000000.00");

    public Transfer {
        if (from == to || Math.min(from, to) < 1) {
            throw new IllegalArgumentException("A transfer needs two of the bank's accounts: " + from + ", " + to);
        }
        if (amount.signum() <= 0 || amount.scale() > 2 || amount.compareTo(MAX_AMOUNT) > 0) {
            throw new IllegalArgumentException("Not an amount that can be transferred: " + amount);
        }
    }

    public static Transfer of(int from, int to, BigDecimal amount) {
        return new Transfer(UUID.randomUUID(), from, to, amount);
    }
}
