package dev.maynard.samples.bank.books;

import java.math.BigDecimal;

/** The chart of accounts. Accounts, tellers and branches are each numbered from 1, across both regions. */
public final class Chart {
    public static final int ACCOUNTS_PER_TELLER = 10;
    public static final int ACCOUNTS_PER_BRANCH = 100;
    public static final int ACCOUNTS_PER_REGION = 1000;
    public static final int ACCOUNTS = 2 * ACCOUNTS_PER_REGION;
    public static final BigDecimal OPENING_BALANCE = new BigDecimal("1000.00");

    private Chart() {}

    public static int tellerOf(int account) {
        return (account - 1) / ACCOUNTS_PER_TELLER + 1;
    }

    public static int branchOf(int account) {
        return (account - 1) / ACCOUNTS_PER_BRANCH + 1;
    }

    /** What this many accounts open with. */
    public static BigDecimal openingBalanceOf(int accounts) {
        return OPENING_BALANCE.multiply(BigDecimal.valueOf(accounts));
    }
}
