package dev.maynard.dtm.internal.hosting;

import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.dtm.resource.TwoPhaseResource;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.LogSource;
import jakarta.transaction.TransactionManager;
import java.io.IOException;

/**
 * A resource manager that keeps a log of its own in the store of the service with which it is registered. Its server
 * identity is that log's id. On a shared store each node has such a log, and takes in what dead nodes leave in theirs.
 */
public interface StoreTenant extends TwoPhaseResource {
    /** The log's name in a directory, and the start of its name in a shared store. */
    String logName();

    /**
     * Called once its name is known to be free, and before recovery asks it anything. An exception ends the
     * registration. The store stays open until the resource has been told that the service has closed.
     */
    void moveIn(LogSource own, Clock clock);

    /** Reads a log that another node of this application has left. */
    Guest receive(Log left, TransactionManager manager) throws IOException;

    /** What another node has left. */
    interface Guest {
        /** Lists and finishes its prepared branches, under the tenant's name. Closing it closes the log. */
        TwoPhaseResource resource();

        /** Moves some of its contents into the tenant's own log, atomically. Returns false if nothing can move now. */
        boolean moveSome() throws IOException;

        /** Whether it has no contents and no prepared branch. */
        boolean isEmpty();

        /** Whether its log has failed, so that it must be claimed and read again. */
        boolean hasStopped();
    }
}
