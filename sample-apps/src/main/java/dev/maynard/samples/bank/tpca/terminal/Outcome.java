package dev.maynard.samples.bank.tpca.terminal;

import dev.maynard.samples.bank.tpca.result.Measurement;
import java.util.List;

/** How one run went: what was measured, and what the terminals were told. */
public record Outcome(Measurement measurement, Told told) {
    /**
     * The whole run, with its warm-up and the transactions that ended after the interval.
     *
     * @param cents the sum of the committed deltas
     * @param unknown transactions of which a terminal never learnt the outcome
     * @param askedAgain transactions sent again, because the bank was busy or down, or lost the reply to one with a key
     * @param unknownWithKey those of the unknown ones that had a key, and so should have been answered in the end
     * @param committedSlips empty unless the script keeps slips, and likewise the unknown ones
     */
    public record Told(
            String prefix,
            long committed,
            long cents,
            long unknown,
            long askedAgain,
            long unknownWithKey,
            List<Slip> committedSlips,
            List<Slip> unknownSlips) {}
}
