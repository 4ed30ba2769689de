package dev.maynard.acms.internal.server;

import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** One of a pool's places, and the instance in it. One thread uses it; any thread may discard it. */
public final class Lease {
    private final ServerPool pool;
    private final AtomicBoolean placeGivenUp = new AtomicBoolean();
    private @Nullable Server server;

    Lease(ServerPool pool, @Nullable Server server) {
        this.pool = pool;
        this.server = server;
    }

    public ServerPool pool() {
        return pool;
    }

    /** The instance, which is initialized now if the pool has just grown. */
    public Server server() throws Exception {
        if (server == null) server = pool.newServer();
        return server;
    }

    /** Frees the place for a new instance. This one is terminated once its holder calls {@link #release}. */
    public void discard() {
        if (placeGivenUp.compareAndSet(false, true)) pool.vacate(null, true);
    }

    public void release() {
        Server held = server;
        server = null;
        if (placeGivenUp.compareAndSet(false, true)) pool.vacate(held, false);
        else if (held != null) pool.retire(held);
    }
}
