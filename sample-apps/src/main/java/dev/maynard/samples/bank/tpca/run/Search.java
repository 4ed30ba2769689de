package dev.maynard.samples.bank.tpca.run;

import java.util.function.IntFunction;

/** Finds the most branches whose terminals the bank can serve in time. */
final class Search {
    private static final double PRECISION = 0.03;

    /** How one trial went, and the rate that it reached. */
    record Trial(boolean passed, double tps) {}

    private Search() {}

    /** Returns the highest size that passed, to within 3%, or 1 if none did. */
    static int highest(int limit, IntFunction<Trial> trials) {
        Trial top = trials.apply(limit);
        if (top.passed()) return limit;
        int passed = 0;
        int failed = limit;
        // What an overloaded bank gets through is close to the most that it can serve.
        int next = (int) Math.max(1, Math.min(top.tps(), limit - 1));
        while (failed - passed > Math.max(1, passed * PRECISION)) {
            if (trials.apply(next).passed()) passed = next;
            else failed = next;
            next = (passed + failed) / 2;
        }
        return Math.max(1, passed);
    }

    /** The size to try when a full run fails where its trial passed. */
    static int below(int branches) {
        return Math.max(1, Math.min(branches - 1, (int) (branches * 0.93)));
    }
}
