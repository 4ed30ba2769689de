package dev.maynard.testkit.simulator.run;

import dev.maynard.dtm.outcome.OutcomeUnknownException;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.resources.Address;
import dev.maynard.testkit.simulator.resources.BranchConnection;
import dev.maynard.testkit.simulator.truth.Deal;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.HeuristicRollbackException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import java.util.ArrayList;
import java.util.List;

/** The application's side of one transaction. It passes on to the deal whatever it is told. */
public final class Request implements Synchronization {
    final Requester node;
    private final Fate fate;
    private final Deal deal;
    private final Transaction transaction;
    private final long epoch;
    private final List<BranchConnection> connections = new ArrayList<>();
    private int completions;

    public Request(Fate fate, Requester node, Deal deal, Transaction transaction, long epoch) {
        this.fate = fate;
        this.node = node;
        this.deal = deal;
        this.transaction = transaction;
        this.epoch = epoch;
    }

    /** Works in some of the resources, in any order. */
    public void work() throws RollbackException, SystemException {
        transaction.registerSynchronization(this);
        List<Address.Pool> unused = new ArrayList<>(node.pools());
        for (int left = fate.oneIn(8) ? 1 : 2 + fate.below(3); left > 0 && !unused.isEmpty(); left--) {
            BranchConnection connection =
                    unused.remove(fate.below(unused.size())).connectionFor(deal);
            try {
                transaction.enlistResource(connection);
                connections.add(connection);
                if (!fate.oneIn(8)) connection.write();
            } catch (RollbackException | SystemException | IllegalStateException e) {
                connection.close();
            }
        }
    }

    public void complete() throws SystemException {
        boolean commit = !fate.oneIn(12);
        fate.say(deal, commit ? "commits" : "rolls back");
        awaitTimeout();
        Event told = commit ? commit() : rollBack();
        if (!node.isAlive()) return;
        fate.count(told);
        fate.say(deal, "is", told);
        switch (told) {
            case TOLD_COMMITTED -> deal.claimClean(true);
            case TOLD_ROLLED_BACK -> deal.claimClean(false);
            case TOLD_HEURISTIC_ROLLBACK -> deal.claimHeuristicRollback();
            case TOLD_HEURISTIC_MIXED -> deal.raiseAlarm();
            default -> {}
        }
    }

    private Event commit() throws SystemException {
        try {
            transaction.commit();
            return Event.TOLD_COMMITTED;
        } catch (RollbackException e) {
            if (node.isAlive() && String.valueOf(e.getMessage()).contains("timed out")) fate.count(Event.TIMED_OUT);
            return Event.TOLD_ROLLED_BACK;
        } catch (HeuristicMixedException e) {
            return Event.TOLD_HEURISTIC_MIXED;
        } catch (HeuristicRollbackException e) {
            return Event.TOLD_HEURISTIC_ROLLBACK;
        } catch (OutcomeUnknownException e) {
            return Event.TOLD_UNKNOWN;
        }
    }

    private Event rollBack() throws SystemException {
        transaction.rollback();
        return Event.TOLD_ROLLED_BACK;
    }

    /** The owner would wait for a timeout's rollback by the real clock, so that rollback must run first. */
    private void awaitTimeout() {
        node.workWhile(() -> {
            try {
                return transaction.getStatus() == Status.STATUS_ROLLING_BACK;
            } catch (SystemException e) {
                throw new IllegalStateException(e);
            }
        });
    }

    @Override
    public void beforeCompletion() {
        node.pause();
        awaitTimeout();
        if (fate.strikes(Event.CALLBACK_FAILED)) throw new IllegalStateException("The flush failed");
    }

    @Override
    public void afterCompletion(int status) {
        if (!node.isAlive()) return;
        if (++completions > 1) fate.violated(deal + " got afterCompletion twice.");
        if (connections.stream().anyMatch(BranchConnection::isOwed)) {
            fate.violated(deal + " got afterCompletion before all of its connections were released.");
        }
        if (status != Status.STATUS_UNKNOWN && connections.stream().noneMatch(BranchConnection::hasDisobeyed)) {
            deal.claim(status == Status.STATUS_COMMITTED, "afterCompletion said");
        }
    }

    /** Called once it has completed and no call is under way. */
    public void audit() {
        if (node.isAlive() && completions == 0) fate.violated(deal + " never got afterCompletion.");
        if (connections.stream().anyMatch(BranchConnection::hasVanished) && !logHasHeld()) deal.loseEvidence();
        // The manager may retry on a plain XAResource for as long as the application keeps it open.
        if (fate.oneIn(2)) connections.forEach(BranchConnection::close);
        else connections.stream().filter(BranchConnection::isUnprepared).forEach(BranchConnection::close);
    }

    private boolean logHasHeld() {
        return node.isAlive() && node.log().epoch() == epoch && node.log().problem() == null;
    }
}
