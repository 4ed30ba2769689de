package dev.maynard.cli.internal.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** A running node's monitor, through its endpoint. States are text, so that a newer node's can still be shown. */
public final class RunningMonitor {
    private static final String WHERE_TO_LOOK = "maynard monitor audit";

    private final Endpoint endpoint;

    /** One application. Its version is the one that new tasks get. */
    public record Application(
            String name,
            String version,
            List<String> versions,
            boolean started,
            String hours,
            boolean open,
            List<Task> tasks,
            List<Pool> servers) {}

    /** A task's totals since the node started. The times are those of its completed runs. */
    public record Task(
            String name,
            boolean enabled,
            long completed,
            long refused,
            long failed,
            long shed,
            long retries,
            Duration waiting,
            Duration working,
            Duration committing) {}

    /** A pool of procedure servers. */
    public record Pool(
            String name,
            int min,
            int max,
            int waitList,
            Duration maxWait,
            Duration idleTimeout,
            int busy,
            int idle,
            int waiting,
            long replaced) {}

    /** A task that has been submitted and has not ended. */
    public record Instance(
            long id, String application, String version, String task, String user, String state, Instant submitted) {}

    /** A line of the audit trail. */
    public record Entry(Instant time, String event, String user, String terminal, String subject, String detail) {}

    /** What became of a jar in the node's definitions directory. */
    public record Jar(String file, String state, String application, String version, String detail) {}

    record Applications(List<Application> applications) {}

    record OneApplication(Application application) {}

    record Running(List<Instance> running) {}

    record Cancelled(Instance cancelled) {}

    record Audit(List<Entry> audit) {}

    record Jars(List<Jar> jars) {}

    public RunningMonitor(Endpoint endpoint) {
        this.endpoint = endpoint;
    }

    public List<Application> applications() {
        return endpoint.fixedPage("", Applications.class).applications();
    }

    /** Looks in the list, so that a wrong name is told from a wrong address, and what was typed never enters a path. */
    public Application application(String name) {
        List<Application> all = applications();
        return all.stream()
                .filter(application -> application.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new Failure(
                        Kind.NOT_FOUND,
                        "The node has no application '" + name + "'. It has "
                                + all.stream().map(Application::name).toList() + "."));
    }

    public List<Instance> running() {
        return endpoint.fixedPage("/running", Running.class).running();
    }

    public List<Entry> auditTrail(int limit) {
        return endpoint.fixedPage("/audit?limit=" + limit, Audit.class).audit();
    }

    /** Returns the application as the order left it. */
    public Application order(Application application, Map<String, String> order) {
        String path = "/applications/" + URLEncoder.encode(application.name(), UTF_8);
        return endpoint.post(path, order, OneApplication.class, WHERE_TO_LOOK).application();
    }

    public Instance cancel(long id, Map<String, String> order) {
        return endpoint.post("/running/" + id, order, Cancelled.class, WHERE_TO_LOOK)
                .cancelled();
    }

    public List<Jar> load(Map<String, String> order) {
        return endpoint.post("/definitions", order, Jars.class, WHERE_TO_LOOK).jars();
    }
}
