package dev.maynard.samples.bank.tpca.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that one command found.
 *
 * @param command the command line, without passwords
 * @param startedAt an ISO 8601 instant
 * @param levels every run, in the order in which they were made; exactly one is the steady one
 * @param price of the whole system, in a currency of the user's choice
 */
public record TpcaResult(
        String command,
        String startedAt,
        Mode mode,
        Configuration configuration,
        List<Level> levels,
        List<Rule> rules,
        List<Finding> acid,
        @Nullable Double price) {

    public enum Mode {
        /** The user chose the load. */
        FIXED,
        /** The load is the highest that a search could sustain. */
        SEARCH,
        /** The terminals did not think. The steady run is the only one. */
        SATURATED
    }

    public Level steady() {
        return levels(Level.Purpose.STEADY).get(0);
    }

    public List<Level> levels(Level.Purpose purpose) {
        return levels.stream().filter(level -> level.purpose() == purpose).toList();
    }

    public double tps() {
        return steady().measurement().tps();
    }

    public List<Rule> brokenRules() {
        return rules.stream().filter(rule -> !rule.kept()).toList();
    }

    /** Whether the rate may be called tpsA. */
    public boolean qualified() {
        return brokenRules().isEmpty();
    }

    public boolean acidFailed() {
        return acid.stream().anyMatch(finding -> finding.verdict() == Finding.Verdict.FAILED);
    }

    /** A test that was not run has not passed. */
    public boolean acidPassed() {
        return !acid.isEmpty() && acid.stream().allMatch(finding -> finding.verdict() == Finding.Verdict.PASSED);
    }

    /** Null without a price, and for a rate that is not tpsA. */
    public @Nullable Double pricePerTpsA() {
        return price == null || !qualified() ? null : price / tps();
    }
}
