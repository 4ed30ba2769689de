package dev.maynard.dtm.internal.commit;

import dev.maynard.dtm.internal.branch.Branch;
import dev.maynard.dtm.internal.branch.BranchId;
import dev.maynard.dtm.internal.branch.BranchState;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.resource.LastParticipant;
import dev.maynard.dtm.resource.LastResource;
import dev.maynard.dtm.resource.Participant;
import dev.maynard.dtm.resource.ResourceManager;
import dev.maynard.dtm.resource.TwoPhaseResource;
import java.util.concurrent.locks.ReentrantLock;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A branch, and the {@code XAResource} that the application enlisted for it. */
public final class Enlistment {
    private static final Logger LOG = LoggerFactory.getLogger(Enlistment.class);

    final Branch branch;
    final XAResource xa;
    final @Nullable ResourceManager manager;

    /** Keeps a timeout's {@code end} apart from the application's own, and {@code abandon} apart from {@code release}. */
    private final ReentrantLock association = new ReentrantLock();

    private final @Nullable ReentrantLock releasing;

    /** Whether the transaction has ended the association for good. */
    private boolean closed;

    private boolean released;

    /** False once the connection may hold work that nobody has confirmed to be over. */
    private volatile boolean clean = true;

    /** Starts a new branch. */
    public Enlistment(BranchId id, XAResource xa) throws XAException {
        this.xa = xa;
        Site site = Site.UNNAMED;
        if (xa instanceof Participant participant) {
            manager = participant.resourceManager();
            if ((manager instanceof LastResource) != (xa instanceof LastParticipant)) {
                throw new IllegalArgumentException("The branches of a LastResource, and no others, must be"
                        + " LastParticipants. Resource '" + manager.name() + "' breaks that rule.");
            }
            boolean messages = manager instanceof TwoPhaseResource twoPhase && twoPhase.deliversMessages();
            releasing = new ReentrantLock();
            xa.start(id, XAResource.TMNOFLAGS);
            site = new Site(manager.name(), participant.serverIdentity(), messages);
        } else {
            manager = null;
            releasing = null;
            xa.start(id, XAResource.TMNOFLAGS);
        }
        this.branch = new Branch(id, site, BranchState.ACTIVE);
    }

    public Branch branch() {
        return branch;
    }

    @SuppressWarnings("ReferenceEquality") // Drivers' equals and isSameRM say yes to connections that cannot be joined.
    public boolean isOn(XAResource resource) {
        return xa == resource;
    }

    public boolean isOn(ResourceManager resource) {
        return resource.equals(manager);
    }

    public boolean isLastResource() {
        return manager instanceof LastResource;
    }

    boolean staysOnCallerThread() {
        return manager != null && manager.staysOnCallerThread();
    }

    /** Enlists the resource again after {@link #delist}. Returns false if the transaction is completing. */
    public boolean rejoin() throws XAException {
        association.lock();
        try {
            if (closed) return false;
            BranchState state = branch.state();
            if (state != BranchState.ACTIVE) {
                xa.start(branch.id(), state == BranchState.SUSPENDED ? XAResource.TMRESUME : XAResource.TMJOIN);
                branch.associate(BranchState.ACTIVE);
            }
            return true;
        } finally {
            association.unlock();
        }
    }

    /** Ends or suspends the association, as the application asks. Returns false if there is none to end. */
    public boolean delist(int flag) throws XAException {
        association.lock();
        try {
            BranchState state = branch.state();
            boolean suspend = flag == XAResource.TMSUSPEND;
            if (closed || state == BranchState.ENDED || (suspend && state == BranchState.SUSPENDED)) return false;
            // If this fails the state stands, so that the rollback tries to end the association once more.
            xa.end(branch.id(), flag);
            branch.associate(suspend ? BranchState.SUSPENDED : BranchState.ENDED);
            return true;
        } finally {
            association.unlock();
        }
    }

    /** Ends the association for good. Returns false if the resource refused. */
    boolean end(int flag) {
        association.lock();
        try {
            if (closed) return true;
            closed = true;
            if (branch.state() == BranchState.ENDED) return true;
            branch.associate(BranchState.ENDED);
            xa.end(branch.id(), flag);
            return true;
        } catch (Throwable e) {
            if (flag == XAResource.TMSUCCESS) branch.noteFailure(e);
            else LOG.debug("Cannot end the branch on {} before its rollback", branch, e);
            return false;
        } finally {
            association.unlock();
        }
    }

    void rollBack() {
        end(XAResource.TMFAIL);
        if (branch.state() == BranchState.FINISHED) return;
        clean = branch.rollBack(xa, false);
    }

    /** The connection's state is unknown, so it must not serve again. */
    void spoil() {
        clean = false;
    }

    /** Asks the resource to break off the call that it is in. */
    public void abandon() {
        if (releasing == null) return;
        releasing.lock();
        try {
            if (!released) ((Participant) xa).abandon();
        } catch (Throwable e) {
            LOG.debug("Cannot break off the call on {}", branch, e);
        } finally {
            releasing.unlock();
        }
    }

    /** Gives a named resource its connection back, once. */
    void release() {
        if (releasing == null) return;
        releasing.lock();
        try {
            if (released) return;
            released = true;
            BranchState state = branch.state();
            ((Participant) xa).release(clean && state == BranchState.FINISHED);
        } catch (Throwable e) {
            LOG.warn("Cannot give back the connection of {}", branch, e);
        } finally {
            releasing.unlock();
        }
    }
}
