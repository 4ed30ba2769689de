package dev.maynard.samples.bank.books;

import java.math.BigDecimal;

/** The paying account has too little. */
public final class OverdraftException extends RefusedException {
    private static final long serialVersionUID = 1L;

    OverdraftException(Transfer transfer, BigDecimal balance) {
        super("account " + transfer.from() + " holds " + Money.format(balance) + " and cannot pay "
                + Money.format(transfer.amount()));
    }
}
