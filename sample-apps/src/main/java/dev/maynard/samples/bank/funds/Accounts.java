package dev.maynard.samples.bank.funds;

import dev.maynard.acms.procedure.Refusal;
import dev.maynard.samples.bank.books.Bookkeeper;
import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Money;
import dev.maynard.samples.bank.books.RefusedException;
import java.math.BigDecimal;

/** The customers' side of a payment, in the bank's own books. */
record Accounts(Bookkeeper books, Chart chart) {
    void requirePayer(Instruction instruction) {
        try {
            books.balance(instruction.account());
        } catch (RefusedException e) {
            throw new Refusal("account", String.valueOf(e.getMessage()));
        }
    }

    /** The money leaves the bank, so the books show it as a withdrawal. */
    void debit(Payment payment) {
        int account = payment.instruction().account();
        BigDecimal amount = payment.instruction().amount();
        BigDecimal left = books.post(
                account,
                chart.tellerOf(account),
                chart.branchOf(account),
                amount.negate(),
                "funds:" + payment.reference());
        if (left.signum() < 0) {
            throw new Refusal("Account " + account + " holds " + Money.format(left.add(amount)) + " and cannot pay "
                    + Money.format(amount) + ". Repair the payment, or refer it.");
        }
    }
}
