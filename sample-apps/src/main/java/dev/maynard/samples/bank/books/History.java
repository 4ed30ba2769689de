package dev.maynard.samples.bank.books;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import java.math.BigDecimal;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One change to one account. A transfer leaves two. */
@Entity
class History {
    @Id
    @GeneratedValue
    @Nullable
    UUID id;

    @Nullable
    UUID transferId;

    int accountId;
    int tellerId;
    int branchId;
    BigDecimal delta = BigDecimal.ZERO;
    long postedMillis;

    /** For Hibernate. */
    History() {}

    History(UUID transferId, int accountId, int tellerId, int branchId, BigDecimal delta) {
        this.transferId = transferId;
        this.accountId = accountId;
        this.tellerId = tellerId;
        this.branchId = branchId;
        this.delta = delta;
        this.postedMillis = System.currentTimeMillis();
    }
}
