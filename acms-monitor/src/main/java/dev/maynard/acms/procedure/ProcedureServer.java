package dev.maynard.acms.procedure;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.internal.Names;
import java.util.concurrent.Callable;

/**
 * A kind of procedure server. The monitor keeps a pool of instances, and each runs one procedure at a time, so it needs
 * no locks. An instance is not tied to a thread. One that throws an {@link Error} or hangs is replaced.
 *
 * @param <S> an instance's own state
 */
public final class ProcedureServer<S> {
    /** The name of the pool that runs the steps which name no server. */
    public static final String DEFAULT = "default";

    private final String name;
    private final Callable<S> initialization;
    private final Procedure.Action<S> termination;

    private ProcedureServer(String name, Callable<S> initialization, Procedure.Action<S> termination) {
        this.name = name;
        this.initialization = requireNonNull(initialization, "The initialization procedure is null.");
        this.termination = requireNonNull(termination, "The termination procedure is null.");
    }

    /** The initialization procedure makes one instance. It runs outside any transaction. */
    public static <S> ProcedureServer<S> named(String name, Callable<S> initialization) {
        if (name.equals(DEFAULT)) {
            throw new IllegalArgumentException("The server name '" + DEFAULT + "' is the monitor's. Choose another.");
        }
        return new ProcedureServer<>(Names.checked("a procedure server", name), initialization, instance -> {});
    }

    /** A copy whose instances end with this procedure, also those that are replaced. */
    public ProcedureServer<S> terminatedBy(Procedure.Action<S> procedure) {
        return new ProcedureServer<>(name, initialization, procedure);
    }

    public String name() {
        return name;
    }

    public Callable<S> initialization() {
        return initialization;
    }

    public Procedure.Action<S> termination() {
        return termination;
    }
}
