package dev.maynard.testkit.simulator.resources;

import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.truth.Work;
import dev.maynard.testkit.simulator.truth.Work.State;
import javax.transaction.xa.XAException;
import javax.transaction.xa.Xid;

/** The connection on which an application does one branch's work. As it stands, it is a plain XAResource. */
public class BranchConnection extends XaConnection {
    final Work work;
    private boolean askedToCommit;
    private boolean vanished;

    BranchConnection(Link link, Work work) {
        super(link);
        this.work = work;
    }

    /** The application changes data. */
    public final void write() {
        work.write();
    }

    public final void close() {
        link.cut();
    }

    /** Whether the server dropped the branch and kept no memory of it, so that only the manager can tell anyone. */
    public final boolean hasVanished() {
        return vanished;
    }

    public final boolean hasDisobeyed() {
        return work.isHeuristic();
    }

    public final boolean isUnprepared() {
        return work.isUnprepared();
    }

    /** Whether the manager has yet to give this connection back. */
    public boolean isOwed() {
        return false;
    }

    @Override
    public final void start(Xid xid, int flags) throws XAException {
        link.call("start", work, () -> {
            server.hold(new Holding(xid, work, link));
            return Answer.OK;
        });
    }

    @Override
    public final void end(Xid xid, int flags) throws XAException {
        Answer answer = ask("end", xid, holding -> {
            if (work.state() != State.ACTIVE) return Answer.XAER_PROTO;
            server.move(holding, State.ENDED);
            return Answer.OK;
        });
        answer.throwIfError();
    }

    @Override
    public int prepare(Xid xid) throws XAException {
        Answer answer = ask("prepare", xid, this::vote);
        answer.throwIfError();
        return answer == Answer.READ_ONLY ? XA_RDONLY : XA_OK;
    }

    private Answer vote(Holding holding) {
        if (work.state() != State.ENDED) return outOfTurn("prepare");
        if (fate.strikes(Event.PREPARE_REFUSED)) return refuse(holding);
        if (fate.strikes(Event.PREPARE_IN_FLIGHT)) return leaveInFlight(holding, State.PREPARED);
        boolean stays = work.writes() || fate.strikes(Event.READ_ONLY_VOTE_STAYS_PREPARED);
        server.move(holding, stays ? State.PREPARED : State.ROLLED_BACK);
        return work.writes() ? Answer.OK : Answer.READ_ONLY;
    }

    @Override
    public final void commit(Xid xid, boolean onePhase) throws XAException {
        boolean first = !askedToCommit;
        askedToCommit = true;
        Answer answer = onePhase
                ? ask("commit in one phase", xid, this::commitAtOnce)
                : ask("commit", xid, holding -> first && vanishes(holding) ? denial() : commitPrepared(holding));
        boolean against = answer == Answer.XA_HEURRB || answer == Answer.XA_HEURMIX;
        if (first && vanished && !link.isOpen()) work.deal().loseEvidence();
        if (against) work.deal().hearOfDamage();
        translate(answer).throwIfError();
    }

    /** What the pool around the driver makes of a commit's answer. */
    Answer translate(Answer answer) {
        return answer;
    }

    private boolean vanishes(Holding holding) {
        if (work.state() != State.PREPARED || holding.inFlight != null) return false;
        if (!fate.strikes(Event.BRANCH_VANISHED)) return false;
        vanished = true;
        work.becomeOnItsOwn(State.ROLLED_BACK);
        return true;
    }

    private Answer denial() {
        return fate.oneIn(3) ? Answer.XA_RBROLLBACK : fate.oneOf(Answer.UNCLEAR);
    }

    private Answer commitAtOnce(Holding holding) {
        if (work.state() != State.ENDED) return outOfTurn("commit in one phase");
        if (fate.strikes(Event.ONE_PHASE_REFUSED)) return refuse(holding);
        if (fate.strikes(Event.ONE_PHASE_IN_FLIGHT)) return leaveInFlight(holding, State.COMMITTED);
        server.move(holding, State.COMMITTED);
        return Answer.OK;
    }

    private Answer refuse(Holding holding) {
        server.move(holding, State.ROLLED_BACK);
        return fate.oneOf(Answer.REFUSALS);
    }

    private Answer outOfTurn(String call) {
        fate.violated(work + " was asked to " + call + " while it was " + work.state() + ".");
        return Answer.XAER_PROTO;
    }

    @Override
    public final void rollback(Xid xid) throws XAException {
        Answer answer = ask("rollback", xid, holding -> {
            if (work.state() == State.ACTIVE) return outOfTurn("roll back");
            if (work.state() != State.ENDED) return rollBackPrepared(holding);
            if (fate.strikes(Event.ROLLBACK_REFUSED)) return Answer.XAER_RMERR;
            server.move(holding, State.ROLLED_BACK);
            return Answer.OK;
        });
        if (answer == Answer.XA_HEURCOM || answer == Answer.XA_HEURMIX)
            work.deal().hearOfDamage();
        answer.throwIfError();
    }
}
