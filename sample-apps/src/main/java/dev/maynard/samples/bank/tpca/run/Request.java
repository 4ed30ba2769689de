package dev.maynard.samples.bank.tpca.run;

import dev.maynard.samples.bank.tpca.result.TpcaResult;
import org.jspecify.annotations.Nullable;

/**
 * The run that the user asked for.
 *
 * @param branches how many take part; for a search, the most that may
 * @param branchesChosen whether the user gave that number. If not, it gives way to the size of the bank.
 * @param saturatingTerminals how many terminals there are when they do not think
 * @param keyed whether each request has an {@code Idempotency-Key}
 */
public record Request(
        String command,
        TpcaResult.Mode mode,
        int branches,
        boolean branchesChosen,
        int saturatingTerminals,
        Timetable timetable,
        boolean keyed,
        @Nullable Double price) {

    public static final int USUAL_TERMINALS = 16;

    /** The branches that take part, in a bank that has so many. */
    int branchesOf(int loaded) {
        if (branchesChosen) return branches;
        return mode == TpcaResult.Mode.SEARCH ? loaded : Math.min(branches, loaded);
    }
}
