package dev.maynard.samples.bank.plan.model;

import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The model in "VAXcluster Availability Modeling" (Digital Technical Journal, 1987): tiers in series, with the downtime
 * from failures and from reconfigurations found apart and then added.
 */
public record Availability(List<Tier> tiers) {
    private static final double MINUTES_IN_A_YEAR = 525_600;

    public double failureMinutes() {
        return minutesInSeries(Tier::shareFailed);
    }

    public double reconfigurationMinutes() {
        return minutesInSeries(Tier::shareReconfiguring);
    }

    /** In each year. */
    public double downtimeMinutes() {
        return Math.min(MINUTES_IN_A_YEAR, failureMinutes() + reconfigurationMinutes());
    }

    /** The share of time in service. */
    public double share() {
        return 1 - downtimeMinutes() / MINUTES_IN_A_YEAR;
    }

    /** One minus the product of the availabilities, in a form that keeps the digits of a very small answer. */
    private double minutesInSeries(ToDoubleFunction<Tier> shareDown) {
        double down = 0;
        for (Tier tier : tiers) down += (1 - down) * shareDown.applyAsDouble(tier);
        return down * MINUTES_IN_A_YEAR;
    }
}
