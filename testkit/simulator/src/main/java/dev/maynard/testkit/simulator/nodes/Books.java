package dev.maynard.testkit.simulator.nodes;

import static java.util.Objects.requireNonNull;

import dev.maynard.dtm.internal.journal.JournalRecord;
import dev.maynard.dtm.internal.journal.JournalRecord.Decided;
import dev.maynard.dtm.internal.journal.RecordCodec;
import dev.maynard.dtm.operations.BranchReport;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.operations.TransactionReport;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.store.SimulatedStore;
import dev.maynard.testkit.simulator.truth.Deal;
import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Every transaction of every node, against which all that is stored or reported is held. */
final class Books implements SimulatedStore.Witness {
    private final Fate fate;
    private final Map<String, Deal> deals = new LinkedHashMap<>();

    Books(Fate fate) {
        this.fate = fate;
    }

    Deal open(String id) {
        Deal deal = new Deal(fate, deals.size() + 1);
        if (deals.put(id, deal) != null) fate.violated("The id " + id + " was given out twice.");
        return deal;
    }

    Collection<Deal> deals() {
        return deals.values();
    }

    private Deal deal(Object id) {
        return requireNonNull(deals.get(id.toString()), () -> "No transaction ever had the id " + id);
    }

    @Override
    public void appended(byte[] record) {
        Decided decided = decidedIn(record);
        if (decided == null) return;
        Deal deal = deal(decided.id());
        fate.say(
                "the record of",
                deal,
                decided.commit() ? "is commit" : "is rollback",
                decided.parts().stream().map(JournalRecord.Part::state).toList());
        if (!isHeuristic(decided)) return;
        deal.raiseAlarm();
        deal.claim(decided.commit(), "a heuristic record says that it was to be");
    }

    @Override
    public void buried(Object log, byte[] record) {
        Decided decided = decidedIn(record);
        if (decided == null) return;
        Deal deal = deal(decided.id());
        if (isHeuristic(decided) && !deal.isReported()) {
            fate.violated(log + " became a tombstone with the heuristic of " + deal + " in it.");
        }
        if (decided.commit() && deal.isInDoubt()) {
            fate.violated(log + " became a tombstone while its committed " + deal + " was in doubt.");
        }
    }

    private @Nullable Decided decidedIn(byte[] record) {
        try {
            return RecordCodec.decode(record) instanceof Decided decided ? decided : null;
        } catch (IOException e) {
            fate.violated("A record cannot be read back: " + e);
            return null;
        }
    }

    private static boolean isHeuristic(Decided record) {
        return record.parts().stream().anyMatch(part -> part.state().isHeuristic());
    }

    /** Reads a node's reports as an operator would, and may forget the heuristics that wait for nothing else. */
    void review(Operations operations, boolean forget) {
        for (TransactionReport report : operations.transactions()) {
            if (report.state() != TransactionReport.State.HEURISTIC) continue;
            Deal deal = deal(report.id());
            deal.raiseAlarm();
            boolean waits =
                    report.branches().stream().anyMatch(branch -> branch.state() == BranchReport.State.PREPARED);
            if (!forget || waits || !deal.databasesAreDone()) continue;
            fate.count(Event.HEURISTIC_REPORTED);
            fate.say("the operator forgets", deal);
            deal.reportToOperator();
            try {
                operations.forget(report.id(), "operator", "The data has been checked.");
            } catch (IllegalStateException | NoSuchElementException refusal) {
                fate.say("the operator is refused:", refusal);
            }
        }
    }
}
