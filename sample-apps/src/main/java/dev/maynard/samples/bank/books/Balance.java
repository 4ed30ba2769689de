package dev.maynard.samples.bank.books;

import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import java.math.BigDecimal;

/** A numbered row that holds money. */
@MappedSuperclass
abstract class Balance {
    @Id
    int id;

    private BigDecimal balance = BigDecimal.ZERO;

    BigDecimal balance() {
        return balance;
    }

    void add(BigDecimal delta) {
        balance = balance.add(delta);
    }
}
