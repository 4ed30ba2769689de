package dev.maynard.cli;

import dev.maynard.cli.internal.node.RunningQueues;
import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import picocli.CommandLine.Command;

/** The subcommands for queues, and what they share. */
@Command(
        name = "queue",
        description = "Show and manage a running node's queues.",
        subcommands = {
            QueueListCommand.class,
            QueueShowCommand.class,
            QueueItemsCommand.class,
            QueueOrderCommand.Create.class,
            QueueOrderCommand.Configure.class,
            QueueOrderCommand.Purge.class,
            QueueOrderCommand.Delete.class,
            QueueOrderCommand.Hold.class,
            QueueOrderCommand.Release.class,
            QueueOrderCommand.StopInsertion.class,
            QueueOrderCommand.StartInsertion.class,
            QueueOrderCommand.StopRemoval.class,
            QueueOrderCommand.StartRemoval.class,
            QueueOrderCommand.Redirect.class,
            QueueOrderCommand.EndRedirect.class,
            QueueOrderCommand.MoveBack.class,
            QueueOrderCommand.DefineSet.class
        })
final class QueueCommand {
    private QueueCommand() {}

    static RunningQueues queuesOf(Visit visit) {
        return new RunningQueues(visit.endpoint("queues"));
    }

    /** The JVM puts U+FFFD in place of each byte of an argument that the locale cannot decode. */
    static String readable(String argument) {
        if (!argument.contains("\ufffd")) return argument;
        throw new Failure(
                Kind.USAGE,
                "An argument has characters that this locale cannot read. Set LC_ALL to a UTF-8 locale, such as"
                        + " C.UTF-8.");
    }
}
