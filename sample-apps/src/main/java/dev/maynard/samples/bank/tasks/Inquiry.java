package dev.maynard.samples.bank.tasks;

import dev.maynard.acms.Task;
import dev.maynard.samples.bank.books.Bookkeeper;
import jakarta.validation.constraints.Positive;
import java.math.BigDecimal;

/** Asks what an account holds. */
record Inquiry(@Positive int account) {
    record Balance(int account, BigDecimal balance) {}

    static Task<Inquiry, Balance> task(Bookkeeper books) {
        return Task.taking(Inquiry.class)
                .process(Balance.class, (Inquiry asked) -> new Balance(asked.account(), books.balance(asked.account())))
                .named("balance")
                .described("Shows what an account holds.")
                .readOnly();
    }
}
