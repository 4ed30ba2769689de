package dev.maynard.acms.internal.catalog;

import dev.maynard.acms.internal.plan.ApplicationPlan;
import dev.maynard.acms.internal.server.ServerPool;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The installed applications, by name. */
public final class Catalog {
    private final Workshop workshop;
    private final Map<String, InstalledApplication> applications = new ConcurrentSkipListMap<>();
    private final List<Runnable> watchers = new CopyOnWriteArrayList<>();
    private boolean closed;

    public Catalog(Workshop workshop) {
        this.workshop = workshop;
    }

    public synchronized void install(ApplicationPlan plan) {
        if (closed) throw new IllegalStateException("The monitor is closed.");
        InstalledApplication application = find(plan.name());
        if (application == null) application = new InstalledApplication(plan.name(), workshop);
        application.add(plan);
        applications.put(plan.name(), application);
        changed();
    }

    /** The watcher is told after each change that may have opened a task. It must not block. */
    public void watch(Runnable watcher) {
        watchers.add(watcher);
    }

    public void changed() {
        watchers.forEach(Runnable::run);
    }

    public Collection<InstalledApplication> applications() {
        return applications.values();
    }

    public @Nullable InstalledApplication find(String name) {
        return applications.get(name);
    }

    /** A task of the application's current version. */
    public @Nullable InstalledTask find(String application, String task) {
        InstalledApplication found = find(application);
        return found == null ? null : found.current().task(task);
    }

    public boolean hasInAnyVersion(String application, String task) {
        InstalledApplication found = find(application);
        return found != null && found.hasInAnyVersion(task);
    }

    public void tendPools() {
        for (InstalledApplication application : applications())
            application.pools().forEach(ServerPool::tend);
    }

    public synchronized void close() {
        closed = true;
        applications().forEach(InstalledApplication::stop);
    }
}
