package dev.maynard.cli;

import dev.maynard.cli.internal.node.RunningMonitor;
import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** An order about one application of the monitor. The node alone judges whether it is allowed. */
abstract class ApplicationCommand implements Subcommand {
    @Parameters(index = "0", paramLabel = "APPLICATION", description = "The application's name.")
    String application = "";

    @Mixin
    final MonitorOrder order = new MonitorOrder();

    record Changed(RunningMonitor.Application application) {}

    /**
     * @param question null for an order that only restores service, and so needs no confirmation
     * @param setting the property, beneath the application's, that would outlast a restart
     */
    record Plan(
            String action,
            Map<String, String> fields,
            @Nullable String question,
            String warning,
            String setting) {}

    abstract Plan plan();

    List<String> view(RunningMonitor.Application state) {
        return MonitorView.applications(List.of(state));
    }

    @Override
    public Answer run(Visit visit) {
        Plan plan = plan();
        Map<String, String> fields = order.fields(plan.action());
        fields.putAll(plan.fields());
        RunningMonitor monitor = MonitorCommand.monitorOf(visit);
        RunningMonitor.Application before = monitor.application(application);
        if (plan.question() != null) order.confirm(visit, view(before), plan.warning(), plan.question());
        RunningMonitor.Application after = monitor.order(before, fields);
        return Answer.of(new Changed(after), view(after))
                .withNotes(List.of("This holds on this node until it restarts. Then maynard.monitor.applications."
                        + application + "." + plan.setting() + " decides."));
    }

    @Command(name = "start", description = "Start an application's servers, and let tasks in.")
    static final class Start extends ApplicationCommand {
        @Override
        Plan plan() {
            return new Plan("START", Map.of(), null, "", "started");
        }
    }

    @Command(name = "stop", description = "Refuse an application's new requests. Running tasks finish.")
    static final class Stop extends ApplicationCommand {
        @Override
        Plan plan() {
            return new Plan(
                    "STOP",
                    Map.of(),
                    "Stop " + application + "?",
                    "New requests will be refused. Running tasks finish, and open conversations wait.",
                    "started");
        }
    }

    @Command(name = "hours", description = "Set the hours in which an application takes requests.")
    static final class SetHours extends ApplicationCommand {
        @Parameters(
                index = "1..*",
                arity = "1..*",
                paramLabel = "HOURS",
                description = "Such as 'MON-FRI 08:00-18:00; SAT 09:00-12:00 Europe/London', or 'always'.")
        String[] words = {};

        @Override
        Plan plan() {
            String hours = String.join(" ", words);
            return new Plan(
                    "SET_HOURS",
                    Map.of("hours", hours),
                    "Set the hours of " + application + " to " + hours + "?",
                    "Outside its hours, requests will be refused.",
                    "hours");
        }
    }

    @Command(name = "disable", description = "Refuse one task, and calls to it from other tasks.")
    static final class Disable extends ApplicationCommand {
        @Parameters(index = "1", paramLabel = "TASK", description = "The task's name.")
        String task = "";

        @Override
        Plan plan() {
            return new Plan(
                    "DISABLE",
                    Map.of("task", task),
                    "Disable " + application + "/" + task + "?",
                    "The task will be refused, also when another task calls it.",
                    "disabled-tasks");
        }
    }

    @Command(name = "enable", description = "Let a disabled task run again.")
    static final class Enable extends ApplicationCommand {
        @Parameters(index = "1", paramLabel = "TASK", description = "The task's name.")
        String task = "";

        @Override
        Plan plan() {
            return new Plan("ENABLE", Map.of("task", task), null, "", "disabled-tasks");
        }
    }

    @Command(name = "resize", description = "Change a pool of procedure servers. Limits that are not given stay.")
    static final class Resize extends ApplicationCommand {
        @Parameters(
                index = "1",
                arity = "0..1",
                paramLabel = "POOL",
                description = "The procedure server's name. Without it, the pool 'default'.")
        String server = "default";

        @Option(names = "--min", paramLabel = "N", description = "Servers kept ready.")
        @Nullable
        Integer min;

        @Option(names = "--max", paramLabel = "N", description = "Most servers.")
        @Nullable
        Integer max;

        @Option(names = "--wait-list", paramLabel = "N", description = "Most tasks that may wait for a server.")
        @Nullable
        Integer waitList;

        @Option(names = "--max-wait", paramLabel = "TIME", description = "How long a task may wait, such as 500ms.")
        @Nullable
        String maxWait;

        @Option(
                names = "--idle-timeout",
                paramLabel = "TIME",
                description = "How long a spare server lives, such as 5m.")
        @Nullable
        String idleTimeout;

        @Override
        Plan plan() {
            Map<String, String> fields = new LinkedHashMap<>();
            if (min != null) fields.put("min", min.toString());
            if (max != null) fields.put("max", max.toString());
            if (waitList != null) fields.put("waitList", waitList.toString());
            if (maxWait != null) fields.put("maxWait", maxWait);
            if (idleTimeout != null) fields.put("idleTimeout", idleTimeout);
            if (fields.isEmpty()) {
                throw new Failure(
                        Kind.USAGE, "Give at least one of --min, --max, --wait-list, --max-wait and --idle-timeout.");
            }
            fields.put("server", server);
            return new Plan(
                    "RESIZE",
                    fields,
                    "Resize the pool '" + server + "' of " + application + "?",
                    "Servers above a lower maximum end when their procedures return.",
                    "servers." + server + ".*");
        }

        @Override
        List<String> view(RunningMonitor.Application state) {
            return MonitorView.pools(state.servers());
        }
    }

    @Command(name = "swap", description = "Give new tasks another installed version. Running ones finish on theirs.")
    static final class Swap extends ApplicationCommand {
        @Parameters(index = "1", paramLabel = "VERSION", description = "A version that 'list' shows as standby.")
        String version = "";

        @Override
        Plan plan() {
            return new Plan(
                    "SWAP",
                    Map.of("version", version),
                    "Swap " + application + " to version " + version + "?",
                    "Running tasks and open conversations finish on the version that they began with.",
                    "version");
        }
    }
}
