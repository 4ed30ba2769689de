package dev.maynard.samples.bank.tpca.terminal;

import dev.maynard.samples.bank.books.Chart;
import java.util.SplittableRandom;

/** TPC-A's chances: whose account comes next, for how much, and after how long. */
final class Customers {
    private static final double REMOTE_SHARE = 0.15;
    private static final int MAX_CENTS = 999_999;
    private static final double LONGEST_THINK_IN_MEANS = 10;

    private final Script script;
    private final SplittableRandom random;
    private final Deck homes;
    private final Deck thoughts;
    private long served;

    Customers(Script script, SplittableRandom random) {
        this.script = script;
        this.random = random;
        homes = new Deck(20, random);
        thoughts = new Deck(100, random);
    }

    /** The next transaction at a terminal. They are numbered from 0. */
    Slip next(int terminal) {
        int branches = script.floor().branches();
        int accounts = script.floor().accountsPerBranch();
        int home = terminal % branches;
        int teller = home * Chart.TELLERS_PER_BRANCH + terminal / branches % Chart.TELLERS_PER_BRANCH;
        boolean remote = branches > 1 && homes.next() < REMOTE_SHARE;
        int holder = remote ? (home + random.nextInt(1, branches)) % branches : home;
        int cents = random.nextInt(1, MAX_CENTS + 1);
        return new Slip(
                script.prefix() + Long.toString(++served, Character.MAX_RADIX),
                holder * accounts + random.nextInt(accounts) + 1,
                teller + 1,
                home + 1,
                random.nextBoolean() ? cents : -cents);
    }

    boolean isRemote(Slip slip) {
        return (slip.account() - 1) / script.floor().accountsPerBranch() + 1 != slip.branch();
    }

    /** Negative exponential, so that arrivals are in their steady state from a run's first moment. */
    long thinkNanos() {
        double means = Math.min(-Math.log(1 - thoughts.next()), LONGEST_THINK_IN_MEANS);
        return Math.round(means * script.thinkSeconds() * 1e9);
    }
}
