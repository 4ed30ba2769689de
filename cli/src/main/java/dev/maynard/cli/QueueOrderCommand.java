package dev.maynard.cli;

import static java.util.Objects.requireNonNullElse;

import dev.maynard.cli.internal.node.RunningQueues;
import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import dev.maynard.cli.internal.terminal.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** An order about one queue or set. The node alone judges whether it is allowed, and logs who gave it. */
abstract class QueueOrderCommand implements Subcommand {
    @Parameters(index = "0", paramLabel = "QUEUE", description = "The queue's name.")
    String queue = "";

    private final String action;

    private QueueOrderCommand(String action) {
        this.action = action;
    }

    /** The order's other fields. */
    Map<String, String> fields() {
        return Map.of();
    }

    /** Returns only if the order may be sent. */
    void confirm(Visit visit, RunningQueues queues) {}

    /** What has happened, given the count that the node answered. */
    abstract String outcome(long count);

    @Override
    public final Answer run(Visit visit) {
        Map<String, String> order = new TreeMap<>(fields());
        order.put("action", action);
        order.put("queue", queue);
        order.values().forEach(QueueCommand::readable);
        RunningQueues queues = QueueCommand.queuesOf(visit);
        confirm(visit, queues);
        RunningQueues.Done done = queues.order(order);
        return Answer.of(done, List.of(outcome(requireNonNullElse(done.count(), 0L))));
    }

    private static String onePerLine(List<String> pairs) {
        if (pairs.stream().anyMatch(pair -> pair.contains("\n") || pair.contains("\r"))) {
            throw new Failure(Kind.USAGE, "A name or value cannot hold a line break.");
        }
        return String.join("\n", pairs);
    }

    /** An order that cannot be undone. */
    private abstract static class Final extends QueueOrderCommand {
        @Mixin
        final Consent consent = new Consent();

        private final String verb;

        private Final(String action, String verb) {
            super(action);
            this.verb = verb;
        }

        @Override
        Map<String, String> fields() {
            return Map.of("reason", consent.checkedReason());
        }

        @Override
        void confirm(Visit visit, RunningQueues queues) {
            List<String> stakes = new ArrayList<>(
                    QueueShowCommand.describe(queue, queues.overview()).lines());
            stakes.addAll(List.of("", "This cannot be undone."));
            consent.obtain(visit.terminal(), stakes, verb + " '" + queue + "'?");
        }
    }

    private abstract static class OnItem extends QueueOrderCommand {
        @Parameters(index = "1", paramLabel = "ID", description = "The item's id, from 'maynard queue items'.")
        long id;

        private OnItem(String action) {
            super(action);
        }

        @Override
        Map<String, String> fields() {
            return Map.of("item", String.valueOf(id));
        }
    }

    @Command(name = "create", description = "Make a queue with the default settings.")
    static final class Create extends QueueOrderCommand {
        Create() {
            super("CREATE");
        }

        @Override
        String outcome(long count) {
            return count == 0 ? "'" + queue + "' is there already." : "Made '" + queue + "'.";
        }
    }

    @Command(name = "configure", description = "Change a queue's settings and alert thresholds.")
    static final class Configure extends QueueOrderCommand {
        @Parameters(
                index = "1..*",
                arity = "1..*",
                paramLabel = "SETTING=VALUE",
                description = "As 'maynard queue show' names them, such as alert-depth=1000 back-off=2s.")
        List<String> settings = new ArrayList<>();

        Configure() {
            super("CONFIGURE");
        }

        @Override
        Map<String, String> fields() {
            return Map.of("settings", onePerLine(settings));
        }

        @Override
        String outcome(long count) {
            return "Changed '" + queue + "'.";
        }
    }

    @Command(name = "purge", description = "Drop a queue's items, except those that a transaction has taken.")
    static final class Purge extends Final {
        Purge() {
            super("PURGE", "Purge");
        }

        @Override
        String outcome(long count) {
            return "Dropped " + Words.count(count, "item") + " from '" + queue + "'.";
        }
    }

    @Command(name = "delete", description = "Delete a set, or an empty queue that no set or redirect names.")
    static final class Delete extends Final {
        Delete() {
            super("DELETE", "Delete");
        }

        @Override
        String outcome(long count) {
            return "Deleted '" + queue + "'.";
        }
    }

    @Command(name = "hold", description = "Keep an item from being taken, and from expiring.")
    static final class Hold extends OnItem {
        Hold() {
            super("HOLD");
        }

        @Override
        String outcome(long count) {
            return "Item " + id + " is held.";
        }
    }

    @Command(name = "release", description = "Let a held item be taken again.")
    static final class Release extends OnItem {
        Release() {
            super("RELEASE");
        }

        @Override
        String outcome(long count) {
            return "Item " + id + " is released.";
        }
    }

    @Command(name = "stop-insertion", description = "Refuse new items.")
    static final class StopInsertion extends QueueOrderCommand {
        StopInsertion() {
            super("STOP_INSERTION");
        }

        @Override
        String outcome(long count) {
            return "'" + queue + "' refuses new items.";
        }
    }

    @Command(name = "start-insertion", description = "Accept new items again.")
    static final class StartInsertion extends QueueOrderCommand {
        StartInsertion() {
            super("START_INSERTION");
        }

        @Override
        String outcome(long count) {
            return "'" + queue + "' accepts new items.";
        }
    }

    @Command(name = "stop-removal", description = "Make the queue look empty to its consumers.")
    static final class StopRemoval extends QueueOrderCommand {
        StopRemoval() {
            super("STOP_REMOVAL");
        }

        @Override
        String outcome(long count) {
            return "'" + queue + "' gives out no items.";
        }
    }

    @Command(name = "start-removal", description = "Give items to consumers again.")
    static final class StartRemoval extends QueueOrderCommand {
        StartRemoval() {
            super("START_REMOVAL");
        }

        @Override
        String outcome(long count) {
            return "'" + queue + "' gives out items.";
        }
    }

    @Command(name = "redirect", description = "Send new items to another queue. Those already in the queue stay.")
    static final class Redirect extends QueueOrderCommand {
        @Parameters(index = "1", paramLabel = "TARGET", description = "A queue that exists.")
        String target = "";

        Redirect() {
            super("REDIRECT");
        }

        @Override
        Map<String, String> fields() {
            return Map.of("target", target);
        }

        @Override
        String outcome(long count) {
            return "New items for '" + queue + "' go to '" + target + "'.";
        }
    }

    @Command(name = "end-redirect", description = "Keep new items in the queue again.")
    static final class EndRedirect extends QueueOrderCommand {
        EndRedirect() {
            super("END_REDIRECT");
        }

        @Override
        String outcome(long count) {
            return "'" + queue + "' is not redirected.";
        }
    }

    @Command(name = "move-back", description = "Move an error queue's items back to the queues in which they failed.")
    static final class MoveBack extends QueueOrderCommand {
        @Parameters(index = "1", arity = "0..1", paramLabel = "ID", description = "Only this item.")
        @Nullable
        Long id;

        MoveBack() {
            super("MOVE_BACK");
        }

        @Override
        Map<String, String> fields() {
            return id == null ? Map.of() : Map.of("item", id.toString());
        }

        @Override
        String outcome(long count) {
            return "Moved " + Words.count(count, "item") + " back from '" + queue + "'.";
        }
    }

    @Command(
            name = "define-set",
            description = "Make the set QUEUE, or change its members or weights. What is left out stays as it is.")
    static final class DefineSet extends QueueOrderCommand {
        @Parameters(index = "1..*", paramLabel = "MEMBER=PRIORITY", description = "All of the set's queues.")
        List<String> members = new ArrayList<>();

        @Option(names = "--queue-weight", paramLabel = "N", description = "How much a member's priority counts.")
        @Nullable
        Integer queueWeight;

        @Option(names = "--item-weight", paramLabel = "N", description = "How much an item's priority counts.")
        @Nullable
        Integer itemWeight;

        DefineSet() {
            super("DEFINE_SET");
        }

        @Override
        Map<String, String> fields() {
            List<String> weights = new ArrayList<>();
            if (queueWeight != null) weights.add("queue-weight=" + queueWeight);
            if (itemWeight != null) weights.add("item-weight=" + itemWeight);
            Map<String, String> fields = new TreeMap<>();
            if (!weights.isEmpty()) fields.put("settings", onePerLine(weights));
            if (!members.isEmpty()) fields.put("members", onePerLine(members));
            if (fields.isEmpty()) throw new Failure(Kind.USAGE, "Give members, --queue-weight or --item-weight.");
            return fields;
        }

        @Override
        String outcome(long count) {
            return "Defined the set '" + queue + "'.";
        }
    }
}
