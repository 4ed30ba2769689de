package dev.maynard.dtm.resource;

/** A resource manager that speaks XA. */
public non-sealed interface TwoPhaseResource extends ResourceManager {
    /**
     * Opens a connection for recovery alone. It must not come from a pool that transactions can exhaust, and its calls
     * should time out. The service keeps it until a call on it fails, and uses it from one thread at a time.
     */
    RecoveryConnection connect() throws Exception;

    /** Whether a commit makes messages visible. Such branches commit only after all the others have. */
    default boolean deliversMessages() {
        return false;
    }
}
