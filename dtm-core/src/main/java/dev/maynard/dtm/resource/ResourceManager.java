package dev.maynard.dtm.resource;

/** A database, broker or queue that the transaction service knows by name, and so can reach again after a crash. */
public sealed interface ResourceManager permits TwoPhaseResource, LastResource {
    /** The longest name, in characters. */
    int MAX_NAME_LENGTH = 255;

    /** The name under which commit records refer to this resource. It must stay the same across restarts. */
    String name();

    /** Whether prepare and commit must run on the thread that commits, however slow they are. */
    default boolean staysOnCallerThread() {
        return false;
    }

    /** Called if the service closes while this resource is registered, once no transaction needs it any more. */
    default void serviceClosed() {}
}
