package dev.maynard.dtm.internal;

import dev.maynard.dtm.internal.environment.Clock;
import dev.maynard.log.internal.store.LogStore;

/** A resource manager that keeps a log of its own in the store of the service with which it is registered. */
public interface StoreTenant {
    /**
     * Called once its name is known to be free, and before recovery asks it anything. An exception ends the
     * registration. The store stays open until the resource has been told that the service has closed.
     */
    void moveIn(LogStore store, Clock clock);
}
