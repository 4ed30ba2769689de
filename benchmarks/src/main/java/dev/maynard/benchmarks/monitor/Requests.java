package dev.maynard.benchmarks.monitor;

import dev.maynard.samples.bank.books.Chart;
import java.math.BigDecimal;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;

/** An endless supply of requests for one task. */
record Requests(String task, Supplier<String> bodies) {
    /** A random teller, and an account at that teller's branch. */
    static Requests debitCredits(Chart chart) {
        return new Requests("debit-credit", () -> {
            int teller = between(1, chart.tellers());
            int branch = chart.branchOfTeller(teller);
            return "{\"account\":" + accountAt(chart, branch) + ",\"teller\":" + teller + ",\"branch\":" + branch
                    + ",\"delta\":" + BigDecimal.valueOf(between(1, 9999), 2) + "}";
        });
    }

    /** Always from one database to the other, and too small to overdraw anyone. */
    static Requests transfers(Chart chart) {
        return new Requests("transfer", () -> {
            int west = 2 * between(1, chart.branches() / 2);
            int east = 2 * between(1, chart.branches() / 2) - 1;
            boolean eastward = ThreadLocalRandom.current().nextBoolean();
            return "{\"from\":" + accountAt(chart, eastward ? west : east) + ",\"to\":"
                    + accountAt(chart, eastward ? east : west) + ",\"amount\":" + BigDecimal.valueOf(between(1, 99), 2)
                    + "}";
        });
    }

    static Requests conversations() {
        return new Requests("open-account", () -> "{}");
    }

    private static int accountAt(Chart chart, int branch) {
        return (branch - 1) * chart.accountsPerBranch() + between(1, chart.accountsPerBranch());
    }

    private static int between(int least, int most) {
        return ThreadLocalRandom.current().nextInt(least, most + 1);
    }
}
