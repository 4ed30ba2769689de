package dev.maynard.cli;

import dev.maynard.cli.internal.node.RunningMonitor;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The monitor's subcommands, and those of them that only look. */
@Command(
        name = "monitor",
        description = "Manage a running node's applications, tasks and procedure servers.",
        subcommands = {
            MonitorCommand.ListApplications.class,
            MonitorCommand.Show.class,
            MonitorCommand.ListRunning.class,
            MonitorCommand.Audit.class,
            ApplicationCommand.Start.class,
            ApplicationCommand.Stop.class,
            ApplicationCommand.SetHours.class,
            ApplicationCommand.Disable.class,
            ApplicationCommand.Enable.class,
            ApplicationCommand.Resize.class,
            CancelTaskCommand.class,
            LoadDefinitionsCommand.class,
            ApplicationCommand.Swap.class
        })
final class MonitorCommand {
    static RunningMonitor monitorOf(Visit visit) {
        return new RunningMonitor(visit.endpoint("monitor"));
    }

    @Command(name = "list", description = "List the applications, with their states, versions and hours.")
    static final class ListApplications implements Subcommand {
        record Listing(List<RunningMonitor.Application> applications) {}

        @Override
        public Answer run(Visit visit) {
            List<RunningMonitor.Application> all = monitorOf(visit).applications();
            return Answer.of(
                    new Listing(all),
                    all.isEmpty() ? List.of("No application is installed.") : MonitorView.applications(all));
        }
    }

    @Command(
            name = "show",
            description = "Show an application's tasks, with their totals and mean times, and its pools.")
    static final class Show implements Subcommand {
        @Parameters(paramLabel = "APPLICATION", description = "The application's name.")
        String name = "";

        record Shown(RunningMonitor.Application application) {}

        @Override
        public Answer run(Visit visit) {
            RunningMonitor.Application application = monitorOf(visit).application(name);
            return Answer.of(new Shown(application), MonitorView.inFull(application));
        }
    }

    @Command(name = "running", description = "List the tasks that run or wait for a server, oldest first.")
    static final class ListRunning implements Subcommand {
        record Running(List<RunningMonitor.Instance> running) {}

        @Override
        public Answer run(Visit visit) {
            List<RunningMonitor.Instance> running = monitorOf(visit).running();
            return Answer.of(
                    new Running(running),
                    running.isEmpty()
                            ? List.of("No task is running.")
                            : MonitorView.running(running, visit.clock().instant()));
        }
    }

    @Command(name = "audit", description = "List the latest sign-ons, denials, audited tasks and orders, newest first.")
    static final class Audit implements Subcommand {
        @Option(names = "--limit", paramLabel = "N", description = "How many entries: 1 to 10000, and 100 by default.")
        int limit = 100;

        record Trail(List<RunningMonitor.Entry> audit) {}

        @Override
        public Answer run(Visit visit) {
            List<RunningMonitor.Entry> trail = monitorOf(visit).auditTrail(limit);
            return Answer.of(
                    new Trail(trail),
                    trail.isEmpty() ? List.of("The audit trail is empty.") : MonitorView.audit(trail));
        }
    }
}
