package dev.maynard.testkit.simulator.resources;

import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.truth.Work.State;
import java.util.function.Function;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;

/** The XA calls that any connection can make on any prepared branch, with the false answers that real drivers give. */
class XaConnection implements XAResource {
    final Link link;
    final Server server;
    final Fate fate;

    XaConnection(Link link) {
        this.link = link;
        this.server = link.server;
        this.fate = server.fate;
    }

    /** Makes a call about one branch. */
    Answer ask(String verb, Xid xid, Function<Holding, Answer> effect) {
        Holding holding = server.find(xid);
        if (holding == null) return link.ask(verb, "an unknown branch", () -> Answer.XAER_NOTA);
        return link.ask(verb, holding.work, () -> effect.apply(holding));
    }

    @Override
    public void commit(Xid xid, boolean onePhase) throws XAException {
        if (onePhase) throw misuse("commit in one phase");
        ask("commit", xid, holding -> commitPrepared(holding, Event.RECOVERY_COMMITTED))
                .throwIfError();
    }

    final Answer commitPrepared(Holding holding, Event... onSuccess) {
        if (holding.heuristic != null) return holding.heuristic;
        if (wasCommittedByAnother(holding)) {
            fate.count(Event.COMMITTED_BY_ANOTHER_NODE_FIRST);
            return fate.oneOf(link.equals(holding.link) ? Answer.GONE : Answer.FORESTALLED);
        }
        boolean free = holding.work.state() == State.PREPARED && holding.inFlight == null;
        if (free && !fate.strikes(Event.COMMIT_REFUSED_AND_STILL_PREPARED)) {
            holding.committer = link.client;
            if (fate.strikes(Event.COMMIT_IN_FLIGHT)) return leaveInFlight(holding, State.COMMITTED);
            server.move(holding, State.COMMITTED);
            for (Event event : onSuccess) fate.count(event);
            if (!fate.strikes(Event.COMMIT_DONE_AND_DENIED)) return Answer.OK;
        }
        holding.work.muddle();
        return fate.oneOf(Answer.UNCLEAR);
    }

    /** That is no fault of the server's, so its refusal is no excuse for an alarm. */
    private boolean wasCommittedByAnother(Holding holding) {
        Client first = holding.committer;
        return holding.work.state() == State.COMMITTED && first != null && link.client.isRivalOf(first);
    }

    final Answer leaveInFlight(Holding holding, State next) {
        holding.inFlight = next;
        link.cut();
        return Answer.XAER_RMFAIL;
    }

    @Override
    public void rollback(Xid xid) throws XAException {
        ask("rollback", xid, holding -> rollBackPrepared(holding, Event.RECOVERY_ROLLED_BACK))
                .throwIfError();
    }

    final Answer rollBackPrepared(Holding holding, Event... onSuccess) {
        if (holding.heuristic != null) return holding.heuristic;
        boolean free = holding.work.state() == State.PREPARED && holding.inFlight == null;
        if (holding.work.state() == State.COMMITTED && holding.work.writes() && !holding.work.isHeuristic()) {
            fate.violated(holding.work + " was told to roll back after it had committed.");
        }
        if (!free || fate.strikes(Event.ROLLBACK_REFUSED)) return fate.oneOf(Answer.UNCLEAR);
        if (fate.strikes(Event.ROLLBACK_IGNORED)) return Answer.OK;
        server.move(holding, State.ROLLED_BACK);
        for (Event event : onSuccess) fate.count(event);
        return Answer.OK;
    }

    @Override
    public void forget(Xid xid) throws XAException {
        Answer answer = ask("forget", xid, holding -> {
            if (holding.heuristic == null) return Answer.XAER_NOTA;
            if (fate.strikes(Event.FORGET_REFUSED)) return Answer.XAER_RMERR;
            holding.heuristic = null;
            return Answer.OK;
        });
        answer.throwIfError();
    }

    @Override
    public Xid[] recover(int flags) throws XAException {
        Xid[][] listed = {{}};
        link.call("scan", "for branches", () -> {
            if (fate.strikes(Event.SCAN_REFUSED)) return Answer.XAER_RMERR;
            if ((flags & TMSTARTRSCAN) != 0) listed[0] = server.scan();
            return Answer.OK;
        });
        return listed[0];
    }

    @Override
    public void start(Xid xid, int flags) throws XAException {
        throw misuse("start");
    }

    @Override
    public void end(Xid xid, int flags) throws XAException {
        throw misuse("end");
    }

    @Override
    public int prepare(Xid xid) throws XAException {
        throw misuse("prepare");
    }

    final XAException misuse(String call) {
        fate.violated("A connection to " + server + " that cannot " + call + " was asked to.");
        return new XAException(XAException.XAER_PROTO);
    }

    @Override
    public boolean isSameRM(XAResource other) {
        return other instanceof XaConnection connection && connection.server.equals(server);
    }

    @Override
    public int getTransactionTimeout() {
        return 0;
    }

    @Override
    public boolean setTransactionTimeout(int seconds) {
        return false;
    }
}
