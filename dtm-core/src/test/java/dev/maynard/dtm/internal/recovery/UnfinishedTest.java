package dev.maynard.dtm.internal.recovery;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.dtm.internal.branch.Branch;
import dev.maynard.dtm.internal.branch.BranchId;
import dev.maynard.dtm.internal.branch.BranchState;
import dev.maynard.dtm.internal.branch.Incarnation;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.journal.JournalRecord.Decided;
import dev.maynard.dtm.internal.journal.JournalRecord.Part;
import dev.maynard.dtm.operations.TransactionReport;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class UnfinishedTest {
    @Test
    void whatAnotherHostHasStoredOverrulesWhatWeRemember() {
        TransactionId id = new TransactionId(new Incarnation(new UUID(1, 2), 1, 1), 1);
        Site ledger = new Site("ledger", "server", false);
        Unfinished stale = new Unfinished(id, 0);
        stale.add(new Branch(new BranchId(id, 1), ledger, BranchState.PREPARED), null);
        stale.decide(Decision.ROLL_BACK);

        stale.foundInLog(
                new Decided(id, true, false, 0, List.of(new Part(1, ledger, BranchState.HEURISTIC_ROLLBACK))), 7);

        assertThat(stale.report().state()).isEqualTo(TransactionReport.State.HEURISTIC);
        assertThat(stale.decision()).isEqualTo(Decision.COMMIT);
    }
}
