package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Region;
import java.math.BigDecimal;
import java.util.Locale;

/** The three tables that hold balances. Each row is the sum of a run of accounts. */
public enum Table {
    ACCOUNT(1),
    TELLER(Chart.ACCOUNTS_PER_TELLER),
    BRANCH(Chart.ACCOUNTS_PER_BRANCH);

    private final int accountsPerRow;

    Table(int accountsPerRow) {
        this.accountsPerRow = accountsPerRow;
    }

    public int firstId(Region region) {
        return (region.firstAccount() - 1) / accountsPerRow + 1;
    }

    public int lastId(Region region) {
        return region.lastAccount() / accountsPerRow;
    }

    /** The branch that a row belongs to. */
    public int branchOf(int id) {
        return Chart.branchOf(id * accountsPerRow);
    }

    public BigDecimal openingBalance() {
        return Chart.openingBalanceOf(accountsPerRow);
    }

    /** The name in SQL. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
