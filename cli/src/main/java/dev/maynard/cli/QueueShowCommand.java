package dev.maynard.cli;

import dev.maynard.cli.internal.node.RunningQueues.Overview;
import dev.maynard.cli.internal.node.RunningQueues.QueueState;
import dev.maynard.cli.internal.node.RunningQueues.SetState;
import dev.maynard.cli.internal.node.RunningQueues.Settings;
import dev.maynard.cli.internal.node.RunningQueues.Totals;
import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import dev.maynard.cli.internal.terminal.Table;
import dev.maynard.cli.internal.terminal.Words;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "show", description = "Show a queue's counts and settings, or a set's members.")
final class QueueShowCommand implements Subcommand {
    @Parameters(paramLabel = "QUEUE", description = "The queue's or set's name.")
    String name = "";

    /** One of the two is null. */
    record Shown(@Nullable QueueState queue, @Nullable SetState set) {}

    @Override
    public Answer run(Visit visit) {
        return describe(
                QueueCommand.readable(name), QueueCommand.queuesOf(visit).overview());
    }

    static Answer describe(String name, Overview overview) {
        for (QueueState queue : overview.queues()) {
            if (queue.name().equals(name)) return Answer.of(new Shown(queue, null), inFull(queue));
        }
        for (SetState set : overview.sets()) {
            if (set.name().equals(name)) return Answer.of(new Shown(null, set), QueueListCommand.tableOf(List.of(set)));
        }
        throw new Failure(Kind.NOT_FOUND, "There is no queue or set '" + name + "'. See 'maynard queue list'.");
    }

    private static List<String> inFull(QueueState queue) {
        Settings settings = queue.settings();
        Totals totals = queue.totals();
        Table table = new Table()
                .row("Queue", queue.name())
                .row("State", stateOf(queue))
                .row(
                        "Depth",
                        queue.depth() + " (" + queue.ready() + " ready, " + queue.delayed() + " delayed, "
                                + queue.held() + " held, " + queue.taken() + " taken)")
                .row("Oldest", queue.depth() == 0 ? null : Words.of(queue.oldestAge()))
                .row("Waiting", Words.count(queue.consumers(), "consumer"))
                .row(
                        "Since the start",
                        totals.added() + " added, " + totals.removed() + " removed, "
                                + totals.rolledBack() + " rolled back, " + totals.failed() + " failed, "
                                + totals.expired()
                                + " expired");
        queue.alerts().forEach(alert -> table.row("Alert", alert));
        return table.row()
                .row("max-depth", settings.maxDepth())
                .row("max-body-bytes", settings.maxBodyBytes())
                .row("max-deliveries", settings.maxDeliveries())
                .row("error-queue", settings.errorQueue())
                .row("back-off", asTyped(settings.backOff()))
                .row("max-back-off", asTyped(settings.maxBackOff()))
                .row("keeps-expired", settings.keepsExpired())
                .row("alert-depth", settings.alertDepth())
                .row("alert-age", asTyped(settings.alertAge()))
                .lines();
    }

    static String stateOf(QueueState queue) {
        List<String> states = new ArrayList<>();
        if (queue.insertionStopped()) states.add("insertion stopped");
        if (queue.removalStopped()) states.add("removal stopped");
        if (queue.redirect() != null) states.add("redirected to " + queue.redirect());
        return states.isEmpty() ? "open" : String.join(", ", states);
    }

    /** Exactly, and in a form that {@code configure} takes. */
    private static String asTyped(Duration setting) {
        if (setting.toMillisPart() != 0) return setting.toMillis() + "ms";
        return setting.isZero() || setting.toSecondsPart() != 0 ? setting.toSeconds() + "s" : setting.toMinutes() + "m";
    }
}
