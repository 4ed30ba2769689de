package dev.maynard.benchmarks.load;

import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import java.util.List;
import javax.transaction.xa.XAResource;

/** One thread's work. */
@FunctionalInterface
public interface Client {
    /** Runs one transaction, and returns only if it committed. */
    void transact() throws Exception;

    /** Enlists these resources and commits, through the standard API alone. */
    static Client enlisting(TransactionManager manager, List<? extends XAResource> resources) {
        XAResource[] branches = resources.toArray(XAResource[]::new);
        return () -> {
            manager.begin();
            Transaction transaction = manager.getTransaction();
            for (XAResource branch : branches) {
                transaction.enlistResource(branch);
            }
            manager.commit();
        };
    }
}
