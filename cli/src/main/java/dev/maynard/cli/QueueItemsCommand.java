package dev.maynard.cli;

import dev.maynard.cli.internal.node.RunningQueues.Content;
import dev.maynard.cli.internal.node.RunningQueues.ItemFailure;
import dev.maynard.cli.internal.node.RunningQueues.ItemState;
import dev.maynard.cli.internal.node.RunningQueues.Items;
import dev.maynard.cli.internal.terminal.Table;
import dev.maynard.cli.internal.terminal.Words;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "items", description = "List a queue's or set's items, oldest first, with why each last failed.")
final class QueueItemsCommand implements Subcommand {
    @Parameters(paramLabel = "QUEUE", description = "The queue's or set's name.")
    String name = "";

    @Option(names = "--key", paramLabel = "KEY", description = "Only those with this key, or JMS correlation id.")
    @Nullable
    String key;

    @Option(names = "--limit", paramLabel = "N", description = "How many: 1 to 1000, and 50 by default.")
    int limit = 50;

    @Option(names = "--bodies", description = "Show each one's headers, and the first 4096 bytes of its body.")
    boolean bodies;

    @Override
    public Answer run(Visit visit) {
        String queue = QueueCommand.readable(name);
        String wanted = key == null ? null : QueueCommand.readable(key);
        Items found = QueueCommand.queuesOf(visit).items(queue, wanted, limit, bodies);
        Instant now = visit.clock().instant();
        Table table = new Table()
                .row("ID", "QUEUE", "STATE", "PRIORITY", "AGE", "DELIVERIES", "BYTES", "KEY", "LAST FAILURE");
        for (ItemState item : found.items()) {
            ItemFailure failure = item.failure();
            table.row(
                    item.id(),
                    item.queue(),
                    item.state().toLowerCase(Locale.ROOT),
                    item.priority(),
                    Words.of(Duration.between(item.putAt(), now)),
                    item.deliveryCount(),
                    item.bodyBytes(),
                    item.key(),
                    failure == null ? null : "in " + failure.queue() + ": " + failure.reason());
        }
        List<String> lines = new ArrayList<>(found.items().isEmpty() ? List.of("No items.") : table.lines());
        for (ItemState item : found.items()) {
            if (item.content() != null) lines.addAll(linesOf(item.id(), item.content()));
        }
        return Answer.of(found, lines)
                .withNotes(found.more() ? List.of("There are more. Raise --limit, or give --key.") : List.of());
    }

    private static List<String> linesOf(long id, Content content) {
        List<String> lines = new ArrayList<>(List.of("", "Item " + id + (content.cut() ? ", cut short" : "")));
        content.headers().forEach((header, value) -> lines.add("  " + header + ": " + value));
        lines.add(content.text() == null ? "  Body in Base64: " + content.base64() : "  Body: " + content.text());
        return lines;
    }
}
