package dev.maynard.dtm.internal.commit;

import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.dtm.internal.environment.Environment;
import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.dtm.internal.recovery.Recovery;
import java.util.List;
import java.util.function.IntSupplier;

/** Brings transactions to an end. Each must stay live until its call here has returned. */
public final class Coordinator {
    final Journal journal;
    final Recovery recovery;
    final Clock clock;
    final FanOut fanOut;

    public Coordinator(
            Journal journal, Recovery recovery, Environment environment, boolean parallel, IntSupplier liveCount) {
        this.journal = journal;
        this.recovery = recovery;
        this.clock = environment.clock();
        this.fanOut = new FanOut(environment, parallel, new HandOffs(liveCount));
    }

    /** How a call ended, and whether it left work that recovery must be woken for once the transaction is not live. */
    public record Result(Ending ending, boolean handedOver) {
        static final Result COMMITTED = new Result(Ending.COMMITTED, false);
    }

    public Result commit(TransactionId id, List<Enlistment> branches, Progress progress) {
        return new CommitProtocol(this, id, branches, progress).run();
    }

    /**
     * Rolls back branches that have not been asked to vote.
     *
     * @param urgent the owner is not the caller, and may be in the middle of a statement
     */
    public Result rollBack(TransactionId id, List<Enlistment> branches, Ending why, boolean urgent) {
        return new SecondPhase(this, id, branches).rollBack(why, urgent);
    }

    /** Rolls back a branch that started too late to become part of its transaction. It is not released. */
    public void discard(Enlistment latecomer) {
        latecomer.rollBack();
    }

    /** Has recovery take up what was handed over. */
    public void wakeRecovery() {
        recovery.wake();
    }
}
