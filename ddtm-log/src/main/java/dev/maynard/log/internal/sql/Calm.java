package dev.maynard.log.internal.sql;

/** Sets the thread's interrupt flag aside for a while. An interrupt closes H2's file, and a virtual thread's socket. */
final class Calm implements AutoCloseable {
    private final boolean interrupted = Thread.interrupted();

    @Override
    public void close() {
        if (interrupted) Thread.currentThread().interrupt();
    }
}
