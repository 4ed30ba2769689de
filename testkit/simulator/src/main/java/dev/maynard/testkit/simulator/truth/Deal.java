package dev.maynard.testkit.simulator.truth;

import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.truth.Work.State;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One transaction as it really went. Whatever shows its outcome, be it a branch that obeys, an answer to the
 * application or a report to an operator, must agree with all else that has shown it, and is checked as it happens.
 */
public final class Deal {
    private final Fate fate;
    private final int number;
    private final List<Work> branches = new ArrayList<>();

    private @Nullable State outcome;
    private String witness = "";
    private @Nullable Work witnessBranch;

    private boolean nothingStored;
    private boolean heardOfDamage;
    private boolean reported;
    private boolean evidenceLost;

    public Deal(Fate fate, int number) {
        this.fate = fate;
        this.number = number;
    }

    public Work newBranch(String server, boolean message) {
        Work work = new Work(this, branches.size() + 1, server, message);
        branches.add(work);
        return work;
    }

    void ended(Work work) {
        if (!work.writes) return;
        if (work.obeys()) show(work.state(), "", work);
        if (nothingStored) requireNothingStored();
        if (!work.message || !work.obeys() || work.state() != State.COMMITTED) return;
        fate.count(Event.MESSAGE_DELIVERED);
        for (Work other : branches) {
            if (!other.message && other.obeys() && other.state() != State.COMMITTED) {
                fate.violated("The message " + work + " is visible while " + other + " is " + other.state() + ".");
            }
        }
    }

    /** Someone has been told the outcome. */
    public void claim(boolean committed, String who) {
        show(committed ? State.COMMITTED : State.ROLLED_BACK, who, null);
    }

    private void show(State shown, String who, @Nullable Work branch) {
        if (outcome == null) {
            outcome = shown;
            witness = who;
            witnessBranch = branch;
        } else if (outcome != shown) {
            fate.violated(this + " has two outcomes: " + describe(witness, witnessBranch) + " " + outcome + ", and "
                    + describe(who, branch) + " " + shown + ".");
        }
    }

    private static String describe(String who, @Nullable Work branch) {
        return branch == null ? who : branch + " on " + branch.server;
    }

    /** A resource has told the committing thread that a branch went against the decision. */
    public void hearOfDamage() {
        heardOfDamage = true;
    }

    /** Commit or rollback has ended as if nothing were amiss. */
    public void claimClean(boolean committed) {
        claim(committed, "the application was told");
        if (heardOfDamage) fate.violated("The heuristic outcome of " + this + " did not reach its caller.");
    }

    public void claimHeuristicRollback() {
        raiseAlarm();
        nothingStored = true;
        requireNothingStored();
    }

    private void requireNothingStored() {
        for (Work work : branches) {
            if (work.writes && work.isOver() && work.state() != State.ROLLED_BACK) {
                fate.violated("The application was told that nothing is stored, and " + work + " is " + work.state());
            }
        }
    }

    /** The manager says that the transaction may not be atomic. */
    public void raiseAlarm() {
        if (branches.stream().noneMatch(work -> work.heuristic || work.muddled)) {
            fate.violated(this + " is called heuristic, though every resource behaved.");
        }
    }

    public void reportToOperator() {
        reported = true;
    }

    public boolean isReported() {
        return reported;
    }

    /** A branch vanished, and a fault took the only sign of that before the manager could store it. */
    public void loseEvidence() {
        evidenceLost = true;
    }

    /** Whether a resource's own decision differs from another branch's, or from the outcome. */
    public boolean isDamaged() {
        State common = outcome;
        for (Work work : branches) {
            if (!work.writes || !work.heuristic) continue;
            if (work.state() == State.MIXED || (common != null && common != work.state())) return true;
            common = work.state();
        }
        return false;
    }

    public void requireDamageReported() {
        if (isDamaged() && !reported && !evidenceLost) {
            fate.violated("A resource went against " + this + ", and no operator can see that.");
        }
    }

    public boolean isInDoubt() {
        return branches.stream().anyMatch(work -> work.writes && work.state() == State.PREPARED);
    }

    /** What an operator finds who looks into the databases. */
    public boolean databasesAreDone() {
        return branches.stream().allMatch(work -> work.message || !work.writes || work.isOver());
    }

    @Override
    public String toString() {
        return "T" + number;
    }
}
