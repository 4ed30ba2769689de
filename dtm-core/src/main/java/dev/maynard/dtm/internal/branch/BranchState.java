package dev.maynard.dtm.internal.branch;

import dev.maynard.dtm.operations.BranchReport;

/**
 * What is known of a branch.
 *
 * <pre>
 * ACTIVE, SUSPENDED  --end-->  ENDED  --prepare-->  PREPARED  --commit or rollback-->  FINISHED, or a heuristic state
 *                                                      |   ^
 *                    a commit fails for no clear reason v   | a scan lists it
 *                                                     SUSPECT  --a scan does not list it-->  HAZARD
 * </pre>
 */
public enum BranchState {
    ACTIVE(BranchReport.State.ACTIVE),
    SUSPENDED(BranchReport.State.ACTIVE),
    /** Surely not prepared. */
    ENDED(BranchReport.State.ACTIVE),
    /** It may be prepared. If a scan no longer lists it, an earlier call got through after all. */
    PREPARED(BranchReport.State.PREPARED),
    /** The resource refused to commit it. If a scan no longer lists it, its work may be lost. */
    SUSPECT(BranchReport.State.PREPARED),
    FINISHED(BranchReport.State.FINISHED),
    HEURISTIC_COMMIT(BranchReport.State.HEURISTIC_COMMIT),
    HEURISTIC_ROLLBACK(BranchReport.State.HEURISTIC_ROLLBACK),
    HEURISTIC_MIXED(BranchReport.State.HEURISTIC_MIXED),
    HAZARD(BranchReport.State.HEURISTIC_HAZARD);

    private final BranchReport.State reported;

    BranchState(BranchReport.State reported) {
        this.reported = reported;
    }

    public BranchReport.State reported() {
        return reported;
    }

    /** Whether the decision has still to reach it. */
    public boolean isPending() {
        return this == PREPARED || this == SUSPECT;
    }

    /** Whether it went against the decision, or may have. */
    public boolean isHeuristic() {
        return this == HEURISTIC_COMMIT || this == HEURISTIC_ROLLBACK || this == HEURISTIC_MIXED || this == HAZARD;
    }
}
