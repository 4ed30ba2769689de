package dev.maynard.samples.bank.tasks;

import dev.maynard.acms.Task;
import dev.maynard.acms.workspace.Label;
import dev.maynard.samples.bank.books.Bookkeeper;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** TPC-A's transaction: money crosses a teller's counter, into or out of an account at any branch. */
record DebitCredit(
        @Positive int account,
        @Positive int teller,
        @Positive int branch,

        @Label(value = "Amount", hint = "Negative for a withdrawal.")
        @DecimalMin("-" + Limits.MAX_AMOUNT)
        @DecimalMax(Limits.MAX_AMOUNT)
        @Digits(integer = 10, fraction = 2)
        BigDecimal delta,

        @Label(value = "Reference", hint = "Kept in the history.")
        @Pattern(regexp = "[A-Za-z0-9_.:-]{1,50}", message = "must be 1 to 50 of A-Z, a-z, 0-9 and _ . : -")
        @Nullable
        String reference,

        @Label(value = "Padding", hint = "For TPC-A's terminals, which must send 100 bytes and get 200.")
        @Size(max = 1000)
        @Nullable
        String padding) {

    /** With the shortest values of the other fields, this makes an answer of over 200 bytes. */
    private static final String PADDING = "x".repeat(140);

    record Posted(
            int account,
            int teller,
            int branch,

            @Label("Amount") @Digits(integer = 10, fraction = 2)
            BigDecimal delta,

            BigDecimal balance,
            Optional<String> reference,
            Optional<String> padding) {}

    static Task<DebitCredit, Posted> task(Bookkeeper books) {
        return Task.taking(DebitCredit.class)
                .process(Posted.class, (DebitCredit entry) -> entry.postTo(books))
                .named("debit-credit")
                .titled("Deposit or withdrawal")
                .described("Changes an account, a teller and a branch by one amount.");
    }

    private Posted postTo(Bookkeeper books) {
        BigDecimal balance = books.post(account, teller, branch, delta, reference == null ? "" : reference);
        return new Posted(
                account,
                teller,
                branch,
                delta,
                balance,
                Optional.ofNullable(reference),
                padding == null ? Optional.empty() : Optional.of(PADDING));
    }
}
