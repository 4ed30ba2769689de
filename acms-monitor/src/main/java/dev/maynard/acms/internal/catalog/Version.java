package dev.maynard.acms.internal.catalog;

import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.plan.ApplicationPlan;
import dev.maynard.acms.internal.plan.Step;
import dev.maynard.acms.internal.server.LocalServer;
import dev.maynard.acms.internal.server.ServerPool;
import dev.maynard.acms.procedure.ProcedureServer;
import dev.maynard.acms.procedure.ServerLimits;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** One definition of an application, with its own pools of servers. */
public final class Version {
    /** The steps that name no server need no state. */
    private static final ProcedureServer<Object> STATELESS = ProcedureServer.named("stateless", Object::new);

    private final InstalledApplication application;
    private final ApplicationPlan plan;
    private final Map<String, ServerPool> pools = new LinkedHashMap<>();
    private final Map<String, InstalledTask> tasks = new LinkedHashMap<>();

    Version(InstalledApplication application, ApplicationPlan plan, Workshop workshop) {
        this.application = application;
        this.plan = plan;
        Collection<ProcedureServer<?>> servers = DefinitionCheck.pass(plan, workshop.shapes());
        ServerLimits usual = ServerLimits.between(1, Math.max(1, workshop.connections() / connectionsPerTask()));
        pools.put(ProcedureServer.DEFAULT, newPool(ProcedureServer.DEFAULT, STATELESS, usual, workshop));
        for (ProcedureServer<?> server : servers)
            pools.put(server.name(), newPool(server.name(), server, usual, workshop));
        for (ApplicationPlan.Listed listed : plan.tasks()) {
            tasks.put(listed.task().name(), new InstalledTask(this, listed, workshop.shapes()));
        }
    }

    private ServerPool newPool(String name, ProcedureServer<?> kind, ServerLimits usual, Workshop workshop) {
        return new ServerPool(
                name,
                plan.limits().getOrDefault(name, usual),
                () -> workshop.outside().call(() -> LocalServer.start(kind)),
                workshop.background());
    }

    /** Tasks that each hold one connection and wait for a second would otherwise starve each other. */
    private int connectionsPerTask() {
        return 1
                + plan.tasks().stream()
                        .mapToInt(listed -> nesting(listed.task().steps(), true))
                        .max()
                        .orElse(0);
    }

    private static int nesting(List<Step> steps, boolean holding) {
        int deepest = 0;
        for (Step step : steps) {
            Step.Mode mode = step instanceof Step.Block block ? block.mode() : null;
            int own = holding && mode != null && mode != Step.Mode.JOINED ? 1 : 0;
            boolean holds = mode == null ? holding : mode != Step.Mode.NONE;
            for (List<Step> part : step.parts()) deepest = Math.max(deepest, own + nesting(part, holds));
        }
        return deepest;
    }

    public InstalledApplication application() {
        return application;
    }

    public ApplicationPlan plan() {
        return plan;
    }

    public Collection<InstalledTask> tasks() {
        return tasks.values();
    }

    public @Nullable InstalledTask task(String name) {
        return tasks.get(name);
    }

    public ServerPool pool(String name) {
        ServerPool pool = pools.get(name);
        if (pool != null) return pool;
        throw new NoSuchElementException("The application '" + plan.name() + "' has no server " + Names.quoted(name)
                + ". It has " + String.join(", ", pools.keySet()) + ".");
    }

    Collection<ServerPool> pools() {
        return pools.values();
    }

    /** Starts every pool, or none. */
    void start() {
        for (ServerPool pool : pools()) {
            try {
                pool.start();
            } catch (Throwable e) {
                stop();
                throw new IllegalStateException(
                        "Version " + plan.version() + " of '" + plan.name()
                                + "' cannot start, because the initialization of its server '" + pool.name()
                                + "' failed: " + Names.oneLine(e.toString(), 500),
                        e);
            }
        }
    }

    void stop() {
        pools().forEach(ServerPool::stop);
    }
}
