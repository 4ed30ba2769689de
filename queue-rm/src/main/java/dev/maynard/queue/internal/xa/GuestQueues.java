package dev.maynard.queue.internal.xa;

import dev.maynard.dtm.internal.hosting.StoreTenant;
import dev.maynard.dtm.resource.TwoPhaseResource;
import dev.maynard.queue.internal.engine.Relocation;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.HeuristicRollbackException;
import jakarta.transaction.NotSupportedException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.SystemException;
import jakarta.transaction.TransactionManager;
import java.io.IOException;

/** A dead node's queues. Their items move into ours in ordinary two-phase transactions, so each is in exactly one log. */
final class GuestQueues implements StoreTenant.Guest {
    private final QueueResource guest;
    private final QueueResource own;
    private final TransactionManager manager;
    private boolean catalogCopied;

    GuestQueues(QueueResource guest, QueueResource own, TransactionManager manager) {
        this.guest = guest;
        this.own = own;
        this.manager = manager;
    }

    @Override
    public TwoPhaseResource resource() {
        return guest;
    }

    @Override
    public boolean moveSome() throws IOException {
        if (!catalogCopied) Relocation.copyCatalog(guest.engine(), own.engine());
        catalogCopied = true;
        guest.engine().takeSpaceBack();
        if (!Relocation.canMove(guest.engine())) return false;
        try {
            manager.begin();
            try {
                Relocation.moveBatch(enlist(guest).associated(), enlist(own).associated());
            } catch (RollbackException | SystemException | RuntimeException | Error e) {
                manager.rollback();
                throw e;
            }
            manager.commit();
            return true;
        } catch (NotSupportedException
                | SystemException
                | RollbackException
                | HeuristicMixedException
                | HeuristicRollbackException e) {
            throw new IOException("Its items could not be moved. " + e.getMessage(), e);
        }
    }

    private QueueXaResource enlist(QueueResource queues) throws RollbackException, SystemException {
        QueueXaResource branch = queues.newBranchResource();
        manager.getTransaction().enlistResource(branch);
        return branch;
    }

    @Override
    public boolean isEmpty() {
        return guest.engine().isEmpty();
    }

    @Override
    public boolean hasStopped() {
        return guest.engine().hasStopped();
    }
}
