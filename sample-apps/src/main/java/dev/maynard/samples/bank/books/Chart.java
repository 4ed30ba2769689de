package dev.maynard.samples.bank.books;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The chart of accounts. Accounts, tellers and branches are each numbered from 1, across the whole bank. Accounts that
 * customers open later are numbered on from the chart's last, and go round the branches, so that any account's number
 * says where it is kept.
 */
public record Chart(Kind kind, int branches, int databases) {
    public static final int TELLERS_PER_BRANCH = 10;
    public static final int MAX_BRANCHES = 20_000;
    public static final BigDecimal OPENING_BALANCE = new BigDecimal("1000.00");

    /** The small bank, in two databases. */
    public static final Chart DEMO = demo(2);

    /** The two shapes that a bank comes in. */
    public enum Kind {
        DEMO,
        TPCA
    }

    public Chart {
        if (branches < 1 || branches > MAX_BRANCHES || databases < 1 || databases > Region.values().length) {
            throw new IllegalArgumentException("No bank has " + branches + " branches in " + databases + " databases");
        }
    }

    public static Chart demo(int databases) {
        return new Chart(Kind.DEMO, 20, databases);
    }

    public static Chart tpca(int branches, int databases) {
        return new Chart(Kind.TPCA, branches, databases);
    }

    public int accountsPerBranch() {
        return kind == Kind.DEMO ? 100 : 100_000;
    }

    /** How many accounts the bank was loaded with. */
    public int accounts() {
        return branches * accountsPerBranch();
    }

    public int tellers() {
        return branches * TELLERS_PER_BRANCH;
    }

    public int branchOf(int account) {
        return account > accounts()
                ? (account - accounts() - 1) % branches + 1
                : (account - 1) / accountsPerBranch() + 1;
    }

    /** The teller who enters an account's transfers. */
    public int tellerOf(int account) {
        return account > accounts()
                ? firstTellerOf(branchOf(account))
                : (account - 1) / (accountsPerBranch() / TELLERS_PER_BRANCH) + 1;
    }

    public int firstTellerOf(int branch) {
        return (branch - 1) * TELLERS_PER_BRANCH + 1;
    }

    public int branchOfTeller(int teller) {
        return (teller - 1) / TELLERS_PER_BRANCH + 1;
    }

    /** The regions that have a database. */
    public List<Region> regions() {
        return databases == 1 ? List.of(Region.EAST) : List.of(Region.EAST, Region.WEST);
    }

    /** TPC-A's branches alternate, so that a run on the first few of them still works both databases. */
    public Region regionOfBranch(int branch) {
        if (databases == 1) return Region.EAST;
        boolean east = kind == Kind.DEMO ? branch <= branches / 2 : branch % 2 == 1;
        return east ? Region.EAST : Region.WEST;
    }

    public int[] branchesIn(Region region) {
        return IntStream.rangeClosed(1, branches)
                .filter(branch -> regionOfBranch(branch) == region)
                .toArray();
    }

    /** What all the accounts held when the bank was loaded. */
    public BigDecimal openingTotal() {
        return OPENING_BALANCE.multiply(BigDecimal.valueOf(accounts()));
    }
}
