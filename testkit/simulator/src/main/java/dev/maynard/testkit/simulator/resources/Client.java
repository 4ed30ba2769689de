package dev.maynard.testkit.simulator.resources;

/** The process at the near end of a connection. */
public interface Client {
    /** A dead process's code may still be on the stack, but nothing that it does has any effect. */
    boolean isAlive();

    /** The calling thread waits for the network. Anything may happen meanwhile, this process's death included. */
    void pause();
}
