package dev.maynard.samples.bank.books;

import java.util.Locale;

/** The part of the bank that one database holds. A bank in one database is all east. */
public enum Region {
    EAST,
    WEST;

    /** The region of an account in {@link Chart#DEMO}. */
    public static Region of(int account) {
        return Chart.DEMO.regionOfBranch(Chart.DEMO.branchOf(account));
    }

    /** Where its database comes in a bank's list of them. */
    public int place() {
        return this == EAST ? 0 : 1;
    }

    /** The region's first account in {@link Chart#DEMO}. */
    public int firstAccount() {
        return this == EAST ? 1 : EAST.lastAccount() + 1;
    }

    /** The region's last account in {@link Chart#DEMO}. */
    public int lastAccount() {
        return this == EAST ? Chart.DEMO.accounts() / 2 : Chart.DEMO.accounts();
    }

    /** Also the name of the region's data source, by which the transaction log knows it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
