package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Chart;
import java.math.BigDecimal;
import java.util.Locale;

/** The three tables that hold balances. Each row opens with the sum of a run of accounts. */
public enum Table {
    ACCOUNT,
    TELLER,
    BRANCH;

    /** The least that a row of these tables holds in a TPC-A bank, not counting the database's own overhead. */
    public static final int ROW_BYTES = 100;

    /** The same, for a debit/credit's row in the history. */
    public static final int HISTORY_BYTES = 50;

    public int rowsPerBranch(Chart chart) {
        return switch (this) {
            case ACCOUNT -> chart.accountsPerBranch();
            case TELLER -> Chart.TELLERS_PER_BRANCH;
            case BRANCH -> 1;
        };
    }

    public int firstId(Chart chart, int branch) {
        return lastId(chart, branch - 1) + 1;
    }

    public int lastId(Chart chart, int branch) {
        return branch * rowsPerBranch(chart);
    }

    /** The branch that a row belongs to. */
    public int branchOf(Chart chart, int id) {
        return this == ACCOUNT ? chart.branchOf(id) : (id - 1) / rowsPerBranch(chart) + 1;
    }

    public BigDecimal openingBalance(Chart chart) {
        return Chart.OPENING_BALANCE.multiply(BigDecimal.valueOf(chart.accountsPerBranch() / rowsPerBranch(chart)));
    }

    /** What brings a row's four-byte numbers to {@link #ROW_BYTES}, however little its balance takes. */
    String filler() {
        return "x".repeat(ROW_BYTES - (this == BRANCH ? 1 : 2) * Integer.BYTES);
    }

    /** The name in SQL. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
