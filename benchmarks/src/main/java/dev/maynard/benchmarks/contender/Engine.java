package dev.maynard.benchmarks.contender;

import dev.maynard.benchmarks.load.Client;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import javax.transaction.xa.XAResource;

/** A contender that has been started. It lives until its JVM is killed. */
public interface Engine {
    /** The settings that bear on speed, read back from the running contender wherever it lets them be. */
    Map<String, String> settings();

    /** A client whose transactions each commit on all these resources. */
    Client committing(List<? extends XAResource> resources);

    /** Clients whose transactions each move 1 from the first server to the second, with a connection for each. */
    Transfers transferring(String fromUrl, String toUrl, int clients) throws Exception;

    /** The contender's own count of its syncs, if it keeps one. */
    default Optional<LongSupplier> ownSyncs() {
        return Optional.empty();
    }

    /** Clients, and the pools or connections to close after them. */
    record Transfers(List<Client> clients, List<AutoCloseable> connections) {}
}
