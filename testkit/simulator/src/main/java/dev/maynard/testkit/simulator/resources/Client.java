package dev.maynard.testkit.simulator.resources;

/** The process at the near end of a connection. */
public interface Client {
    /** A dead process's code may still be on the stack, but nothing that it does has any effect. */
    boolean isAlive();

    /** The calling thread waits for the network. Anything may happen meanwhile, this process's death included. */
    void pause();

    /** Rises each time that all of its connections are lost. */
    default int generation() {
        return 0;
    }

    /** How the transcript names one of this process's connections. */
    default String label(String connection) {
        return connection;
    }

    /** Whether the other process can have worked on the same branches at the same time. */
    default boolean isRivalOf(Client other) {
        return false;
    }
}
