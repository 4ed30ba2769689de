package dev.maynard.samples.bank.tasks;

import dev.maynard.acms.Task;
import dev.maynard.samples.bank.books.Bookkeeper;
import jakarta.validation.constraints.Positive;
import java.math.BigDecimal;

/** Forgives an overdraft, at the bank's cost. */
record WriteOff(@Positive int account) {
    record WrittenOff(int account, BigDecimal amount) {}

    static Task<WriteOff, WrittenOff> task(Bookkeeper books) {
        return Task.taking(WriteOff.class)
                .process(
                        WrittenOff.class,
                        (WriteOff debt) -> new WrittenOff(debt.account(), books.writeOff(debt.account())))
                .named("write-off")
                .titled("Write off a debt")
                .described("Brings an overdrawn account back to zero.");
    }
}
