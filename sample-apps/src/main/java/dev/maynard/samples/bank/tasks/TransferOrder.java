package dev.maynard.samples.bank.tasks;

import dev.maynard.acms.Task;
import dev.maynard.acms.procedure.Refusal;
import dev.maynard.acms.workspace.Label;
import dev.maynard.samples.bank.books.Bookkeeper;
import dev.maynard.samples.bank.books.OverdraftException;
import dev.maynard.samples.bank.books.Transfer;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.Positive;
import java.math.BigDecimal;
import org.springframework.util.StringUtils;

/** Moves money between two accounts, which commits in two phases if they are in different databases. */
record TransferOrder(
        @Label("From account") @Positive int from,
        @Label("To account") @Positive int to,

        @Positive @DecimalMax(Limits.MAX_AMOUNT) @Digits(integer = 10, fraction = 2)
        BigDecimal amount) {

    record Transferred(
            @Label("From account") int from,
            @Label("To account") int to,
            @Digits(integer = 10, fraction = 2) BigDecimal amount,
            @Label("Left in the paying account") BigDecimal balance) {}

    static Task<TransferOrder, Transferred> task(Bookkeeper books) {
        return Task.taking(TransferOrder.class)
                .process(Transferred.class, (TransferOrder order) -> order.postTo(books))
                .named("transfer")
                .described("Moves money between two accounts, unless that would overdraw the first.");
    }

    private Transferred postTo(Bookkeeper books) {
        if (from == to) throw new Refusal("to", "An account cannot pay itself.");
        try {
            return new Transferred(from, to, amount, books.transfer(Transfer.of(from, to, amount)));
        } catch (OverdraftException e) {
            throw new Refusal("amount", StringUtils.capitalize(e.getMessage() + "."));
        }
    }
}
