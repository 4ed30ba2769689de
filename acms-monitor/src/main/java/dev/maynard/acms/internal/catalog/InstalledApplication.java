package dev.maynard.acms.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.access.Hours;
import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.plan.ApplicationPlan;
import dev.maynard.acms.internal.server.ServerPool;
import dev.maynard.acms.management.ApplicationReport;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.procedure.ServerLimits;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** An application's versions, and what operators have set. Those settings outlast a swap. Changes take turns. */
public final class InstalledApplication {
    private static final int MAX_VERSIONS = 100;
    private static final Duration STOPPED_RETRY = Duration.ofSeconds(5);

    private final String name;
    private final Workshop workshop;
    private final List<Version> versions = new CopyOnWriteArrayList<>();
    private final Map<String, Tally> tallies = new ConcurrentHashMap<>();
    private final Set<String> disabled = ConcurrentHashMap.newKeySet();
    private final Map<String, ServerLimits> resized = new HashMap<>();
    private volatile @Nullable Version current;
    private volatile @Nullable Hours hours;
    private volatile boolean started = true;

    InstalledApplication(String name, Workshop workshop) {
        this.name = name;
        this.workshop = workshop;
    }

    public String name() {
        return name;
    }

    public Version current() {
        return requireNonNull(current);
    }

    public @Nullable Version version(String label) {
        return versions.stream()
                .filter(version -> version.plan().version().equals(label))
                .findFirst()
                .orElse(null);
    }

    /** Why the task takes no requests at this time, or null if it does. */
    public @Nullable TaskException closure(String task, Instant now) {
        if (!started) return unavailable("The application '" + name + "' is stopped.", STOPPED_RETRY);
        Hours open = hours();
        if (!open.includes(now)) {
            return unavailable(
                    "The application '" + name + "' is closed. Its hours are " + open + ".", open.waitFrom(now));
        }
        return disablement(task);
    }

    /** How long until the task takes requests: zero if it does now, and null if only an operator can open it. */
    public @Nullable Duration opensIn(String task, Instant now) {
        return started && !disabled.contains(task) ? hours().waitFrom(now) : null;
    }

    public @Nullable TaskException disablement(String task) {
        return disabled.contains(task) ? unavailable("The task '" + task + "' is disabled.", STOPPED_RETRY) : null;
    }

    private static TaskException unavailable(String message, Duration retryAfter) {
        return new TaskException(Reason.UNAVAILABLE, message, List.of(), retryAfter, null);
    }

    private Hours hours() {
        return Objects.requireNonNullElse(hours, current().plan().hours());
    }

    Tally tally(String task) {
        return tallies.computeIfAbsent(task, first -> new Tally());
    }

    synchronized void add(ApplicationPlan plan) {
        if (version(plan.version()) != null) {
            throw new IllegalStateException("Version " + plan.version() + " of '" + name
                    + "' is installed already. Give the new definition another version.");
        }
        if (versions.size() >= MAX_VERSIONS) {
            throw new IllegalStateException("'" + name + "' has " + MAX_VERSIONS + " versions, which is the limit.");
        }
        Version version = new Version(this, plan, workshop);
        if (current == null) {
            version.start();
            current = version;
        }
        versions.add(version);
    }

    public synchronized void start() {
        if (!started) current().start();
        started = true;
    }

    public synchronized void stop() {
        started = false;
        current().stop();
    }

    public synchronized void swap(String label) {
        Version next = version(label);
        if (next == null) {
            throw new NoSuchElementException("The application '" + name + "' has no version " + Names.quoted(label)
                    + ". It has " + String.join(", ", labels()) + ".");
        }
        Version old = current();
        if (next == old) return;
        for (ServerPool pool : next.pools()) pool.resize(resized.getOrDefault(pool.name(), pool.limits()));
        if (started) next.start();
        current = next;
        old.stop();
    }

    public synchronized void resize(String server, ServerLimits limits) {
        current().pool(server).resize(limits);
        resized.put(server, limits);
    }

    public void setHours(Hours open) {
        hours = open;
    }

    boolean hasInAnyVersion(String task) {
        return versions.stream().anyMatch(version -> version.task(task) != null);
    }

    public void setEnabled(String task, boolean enabled) {
        if (!hasInAnyVersion(task)) {
            throw new NoSuchElementException("The application '" + name + "' has no task " + Names.quoted(task) + ".");
        }
        if (enabled) disabled.remove(task);
        else disabled.add(task);
    }

    /** The current version's pools. The others keep no instances. */
    Collection<ServerPool> pools() {
        return current().pools();
    }

    public ApplicationReport report(Instant now) {
        Version version = current();
        return new ApplicationReport(
                name,
                version.plan().version(),
                labels(),
                started,
                hours().toString(),
                started && hours().includes(now),
                version.tasks().stream()
                        .map(task -> task.tally().report(task.name(), !disabled.contains(task.name())))
                        .toList(),
                version.pools().stream().map(ServerPool::report).toList());
    }

    private List<String> labels() {
        return versions.stream().map(version -> version.plan().version()).toList();
    }
}
