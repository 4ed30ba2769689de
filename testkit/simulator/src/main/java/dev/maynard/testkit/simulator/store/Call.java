package dev.maynard.testkit.simulator.store;

/** What the simulation needs to know of a call on the store. */
public enum Call {
    /** So common that it must be spared most faults, or no other call would get any. */
    BEAT,
    /** The process's other threads can go on while this one waits. */
    FREE,
    /** Its thread may hold a lock, so it can wait only if the whole process does. */
    LOCKED
}
