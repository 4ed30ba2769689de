package dev.maynard.acms;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.access.Access;
import dev.maynard.acms.access.Hours;
import dev.maynard.acms.internal.Durations;
import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.plan.ApplicationPlan;
import dev.maynard.acms.procedure.ServerLimits;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Tasks that are managed together, with their access lists and settings. The monitor checks it when it is installed.
 * Each method gives a changed copy.
 */
public final class Application {
    private static final Pattern VERSION = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");

    private final String name;
    private String version = "1";
    private String title;
    private final List<ApplicationPlan.Listed> tasks = new ArrayList<>();
    private final Map<String, ServerLimits> limits = new HashMap<>();
    private final List<Class<? extends Exception>> refusals = new ArrayList<>();
    private Hours hours = Hours.always();
    private Duration timeLimit = Duration.ofSeconds(30);
    private Duration conversationTimeout = Duration.ofMinutes(30);

    private Application(String name) {
        this.name = name;
        this.title = Names.inWords(name);
    }

    public static Application named(String name) {
        return new Application(Names.checked("an application", name));
    }

    public String name() {
        return name;
    }

    public String version() {
        return version;
    }

    /** Tells this definition from others of the same name, between which an operator can swap. "1" by default. */
    public Application version(String label) {
        if (!VERSION.matcher(label).matches()) {
            throw new IllegalArgumentException(
                    "A version is 1 to 64 letters, digits, dots and hyphens. " + Names.quoted(label) + " is not.");
        }
        return copy(next -> next.version = label);
    }

    public Application titled(String text) {
        return copy(next -> next.title = requireNonNull(text, "The title is null."));
    }

    public Application task(Task<?, ?> task, Access access) {
        requireNonNull(access, "The access list is null.");
        return copy(next -> next.tasks.add(new ApplicationPlan.Listed(task.plan, access)));
    }

    /** Treats an exception as a {@link dev.maynard.acms.procedure.Refusal}. Users will read its message. */
    public Application refusing(Class<? extends Exception> exception) {
        return copy(next -> next.refusals.add(requireNonNull(exception, "The exception's class is null.")));
    }

    /**
     * Sizes a pool, by its server's name or {@code "default"}. Otherwise a pool keeps one instance, and grows to as
     * many as the monitor's database has connections for.
     */
    public Application servers(String server, ServerLimits size) {
        return copy(next -> next.limits.put(server, requireNonNull(size, "The limits are null.")));
    }

    /** When it takes requests. Always, by default. */
    public Application hours(Hours open) {
        return copy(next -> next.hours = requireNonNull(open, "The hours are null."));
    }

    /** How long a request may run, unless its task says. 30 s by default. */
    public Application timeLimit(Duration limit) {
        return copy(next -> next.timeLimit = Durations.checked("time limit", limit));
    }

    /** How long a conversation waits for each answer. 30 minutes by default. */
    public Application conversationTimeout(Duration limit) {
        return copy(next -> next.conversationTimeout = Durations.checked("conversation timeout", limit));
    }

    ApplicationPlan plan() {
        return new ApplicationPlan(
                name,
                version,
                title,
                List.copyOf(tasks),
                Map.copyOf(limits),
                List.copyOf(refusals),
                hours,
                timeLimit,
                conversationTimeout);
    }

    private Application copy(Consumer<Application> change) {
        Application next = new Application(name);
        next.version = version;
        next.title = title;
        next.tasks.addAll(tasks);
        next.limits.putAll(limits);
        next.refusals.addAll(refusals);
        next.hours = hours;
        next.timeLimit = timeLimit;
        next.conversationTimeout = conversationTimeout;
        change.accept(next);
        return next;
    }

    @Override
    public String toString() {
        return name + " " + version;
    }
}
