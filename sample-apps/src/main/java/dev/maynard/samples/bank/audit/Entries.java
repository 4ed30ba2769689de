package dev.maynard.samples.bank.audit;

import dev.maynard.samples.bank.books.Transfer;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** What the history of both databases holds under one transfer's id. */
public final class Entries {
    private record Entry(int account, BigDecimal delta) {}

    private final List<Entry> entries = new ArrayList<>(2);

    void add(int account, BigDecimal delta) {
        entries.add(new Entry(account, delta));
    }

    public boolean isEmpty() {
        return entries.isEmpty();
    }

    /** Whether the transfer's debit and its credit are both here. */
    public boolean show(Transfer transfer) {
        return has(transfer.from(), transfer.amount().negate()) && has(transfer.to(), transfer.amount());
    }

    private boolean has(int account, BigDecimal delta) {
        return entries.stream()
                .anyMatch(entry -> entry.account() == account && entry.delta().compareTo(delta) == 0);
    }

    boolean isHalf() {
        return debits() == 0 || debits() == entries.size();
    }

    boolean isDuplicated() {
        return debits() > 1 || entries.size() - debits() > 1;
    }

    BigDecimal sum() {
        return entries.stream().map(Entry::delta).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    private long debits() {
        return entries.stream().filter(entry -> entry.delta().signum() < 0).count();
    }
}
