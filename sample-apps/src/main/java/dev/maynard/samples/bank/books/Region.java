package dev.maynard.samples.bank.books;

import java.util.Locale;

/** The half of the bank that one database holds. */
public enum Region {
    EAST,
    WEST;

    /** The region of an account in the {@link Chart}. */
    public static Region of(int account) {
        return account < WEST.firstAccount() ? EAST : WEST;
    }

    public int firstAccount() {
        return this == EAST ? 1 : Chart.ACCOUNTS_PER_REGION + 1;
    }

    public int lastAccount() {
        return firstAccount() + Chart.ACCOUNTS_PER_REGION - 1;
    }

    /** Also the name of the region's data source, by which the transaction log knows it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
