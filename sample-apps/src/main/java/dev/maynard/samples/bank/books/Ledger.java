package dev.maynard.samples.bank.books;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityNotFoundException;
import jakarta.persistence.LockModeType;
import java.math.BigDecimal;

/** One database's share of the books. Whoever changes an account or a teller must hold the lock on its branch. */
final class Ledger {
    private final EntityManager entities;

    Ledger(EntityManager entities) {
        this.entities = entities;
    }

    void lockBranchOf(int account) {
        locked(Branch.class, Chart.DEMO.branchOf(account));
    }

    void credit(Transfer transfer) {
        post(transfer, transfer.to(), transfer.amount());
    }

    void debit(Transfer transfer) {
        BigDecimal balance = locked(Account.class, transfer.from()).balance();
        if (balance.compareTo(transfer.amount()) < 0) throw new OverdraftException(transfer, balance);
        post(transfer, transfer.from(), transfer.amount().negate());
    }

    boolean hasEntryFor(Transfer transfer) {
        return !entities.createNativeQuery("select account_id from history where transfer_id = ?")
                .setParameter(1, transfer.id())
                .getResultList()
                .isEmpty();
    }

    /** TPC-A's debit/credit: three balances and a history entry. */
    private void post(Transfer transfer, int account, BigDecimal delta) {
        int teller = Chart.DEMO.tellerOf(account);
        int branch = Chart.DEMO.branchOf(account);
        locked(Account.class, account).add(delta);
        locked(Teller.class, teller).add(delta);
        locked(Branch.class, branch).add(delta);
        entities.persist(new History(transfer.id(), account, teller, branch, delta));
    }

    private <T extends Balance> T locked(Class<T> table, int id) {
        T row = entities.find(table, id, LockModeType.PESSIMISTIC_WRITE);
        if (row == null) throw new EntityNotFoundException(table.getSimpleName() + " " + id + " is missing");
        return row;
    }
}
