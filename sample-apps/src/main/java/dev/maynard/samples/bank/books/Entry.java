package dev.maynard.samples.bank.books;

import java.math.BigDecimal;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One row of the history, and so one change to an account, a teller and a branch.
 *
 * @param transfer the transfer that this is half of, or null if the money crossed a teller's counter
 */
record Entry(
        int account,
        int teller,
        int branch,
        BigDecimal delta,
        @Nullable UUID transfer,
        String reference) {}
