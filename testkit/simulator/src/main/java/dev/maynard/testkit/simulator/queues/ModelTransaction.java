package dev.maynard.testkit.simulator.queues;

import dev.maynard.queue.internal.engine.UnitOfWork;
import dev.maynard.queue.internal.format.BranchName;
import jakarta.transaction.Transaction;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A transaction in the model, and the handles on the real one. */
final class ModelTransaction {
    final String name;
    final List<ModelItem> puts = new ArrayList<>();
    final List<ModelItem> takes = new ArrayList<>();
    final UnitOfWork unit;
    final BranchName branch;

    /** Null if the workload coordinates it, as another transaction manager would. */
    final @Nullable Transaction global;

    final Ledger.@Nullable Row row;
    Verdict verdict = Verdict.OPEN;

    /** What the application knows of it. */
    enum Verdict {
        OPEN,
        /** The queues were asked to vote, and gave no clear answer. */
        VOTING,
        PREPARED,
        COMMITTED,
        ROLLED_BACK,
        UNKNOWN
    }

    ModelTransaction(
            String name, UnitOfWork unit, BranchName branch, @Nullable Transaction global, Ledger.@Nullable Row row) {
        this.name = name;
        this.unit = unit;
        this.branch = branch;
        this.global = global;
        this.row = row;
    }

    boolean isEmpty() {
        return puts.isEmpty() && takes.isEmpty();
    }

    @Override
    public String toString() {
        return name;
    }
}
