package dev.maynard.samples.bank.books;

import jakarta.persistence.EntityManager;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.stereotype.Component;

/** Finds the database that holds an account. */
@Component
class Ledgers {
    private final Ledger east;
    private final Ledger west;

    Ledgers(@Qualifier("east") EntityManager east, @Qualifier("west") EntityManager west) {
        this.east = new Ledger(east);
        this.west = new Ledger(west);
    }

    Ledger of(int account) {
        return Region.of(account) == Region.EAST ? east : west;
    }

    /** Locks the lower account's branch first. Neither database could see a deadlock that spans the two. */
    void lockInOrder(int one, int other) {
        int lower = Math.min(one, other);
        int higher = Math.max(one, other);
        of(lower).lockBranchOf(lower);
        of(higher).lockBranchOf(higher);
    }
}
