package dev.maynard.samples.bank.crash;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.books.Transfer;
import java.math.BigDecimal;
import java.util.Set;
import java.util.SplittableRandom;

/** Random transfers: nine in ten cross from one database to the other, and one in fifty may ask for too much. */
final class Workload {
    private static final int MAX_CENTS = 10_000;

    private final SplittableRandom random;
    private final Set<Integer> avoidedBranches;
    private final boolean overdrafts;

    Workload(long seed, Set<Integer> avoidedBranches, boolean overdrafts) {
        this.overdrafts = overdrafts;
        this.random = new SplittableRandom(seed);
        this.avoidedBranches = avoidedBranches;
    }

    Transfer next() {
        boolean fromEast = random.nextBoolean();
        boolean crosses = random.nextInt(10) > 0;
        int from = account(fromEast ? Region.EAST : Region.WEST, 0);
        int to = account(fromEast == crosses ? Region.WEST : Region.EAST, from);
        BigDecimal amount = overdrafts && random.nextInt(50) == 0
                ? Transfer.MAX_AMOUNT
                : BigDecimal.valueOf(random.nextInt(MAX_CENTS) + 1L, 2);
        return Transfer.of(from, to, amount);
    }

    private int account(Region region, int except) {
        while (true) {
            int account = random.nextInt(region.firstAccount(), region.lastAccount() + 1);
            if (account != except && !avoidedBranches.contains(Chart.DEMO.branchOf(account))) return account;
        }
    }
}
