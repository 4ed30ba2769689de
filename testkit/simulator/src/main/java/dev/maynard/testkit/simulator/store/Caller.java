package dev.maynard.testkit.simulator.store;

/** The process that a {@link Membership} belongs to. */
public interface Caller {
    boolean isAlive();

    /** The calling thread waits for the store. Anything may happen meanwhile, this process's death included. */
    void pause(Call call);

    /** The calling thread waits this long. */
    void await(Call call, long nanos);
}
