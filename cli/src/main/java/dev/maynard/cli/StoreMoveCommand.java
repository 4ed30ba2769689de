package dev.maynard.cli;

import static java.util.Objects.requireNonNull;

import dev.maynard.cli.internal.node.LogDirectory;
import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import dev.maynard.cli.internal.terminal.Table;
import dev.maynard.dtm.internal.branch.Incarnation;
import dev.maynard.dtm.internal.hosting.Note;
import dev.maynard.dtm.internal.operator.DirectoryMove;
import dev.maynard.dtm.internal.operator.StoredLog;
import dev.maynard.log.CorruptLogException;
import dev.maynard.log.internal.directory.StoppedDirectory;
import dev.maynard.log.internal.sql.StoreDesk;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "move",
        description = {
            "Move a stopped node's logs (--log DIR) into the store, for the nodes there to finish.",
            "No node can start on the directory afterwards. If the move is cut short, run it again."
        })
final class StoreMoveCommand implements Subcommand {
    @ParentCommand
    @Nullable
    StoreCommand parent;

    @Option(
            names = "--application",
            paramLabel = "NAME",
            required = true,
            description = "The application whose nodes are to take the logs: its maynard.application-name, which"
                    + " defaults to spring.application.name.")
    String application = "";

    @Option(
            names = {"-y", "--yes"},
            description = "Do not ask for confirmation.")
    boolean yes;

    record Moved(String directory, String store, String application, boolean copied, List<Part> logs) {}

    record Part(String id, String kind, long epoch, long records, int unfinished) {}

    @Override
    public Answer run(Visit visit) {
        QueueCommand.readable(application);
        return requireNonNull(parent).address.visit(visit, store -> {
            if (store.place().startsWith("jdbc:h2:mem")) {
                throw new Failure(Kind.USAGE, "A database in memory would end with this command, and take the logs.");
            }
            LogDirectory place = visit.logDirectory();
            try (StoppedDirectory directory = place.hold()) {
                return move(visit, directory, store);
            } catch (CorruptLogException e) {
                throw new Failure(Kind.REFUSED, e.getMessage() + " A damaged log is not moved.", e);
            }
        });
    }

    private Answer move(Visit visit, StoppedDirectory directory, StoreDesk store) throws IOException {
        DirectoryMove move = new DirectoryMove(directory, store, application);
        List<Part> parts = new ArrayList<>();
        Table table = new Table().row("LOG", "KIND", "RECORDS", "UNFINISHED");
        for (DirectoryMove.Part part : move.parts()) {
            String id = Incarnation.textOf(part.id());
            parts.add(new Part(id, part.kind(), part.epoch(), part.records(), part.unfinished()));
            table.row(id, part.kind(), part.records(), part.unfinished());
        }
        List<String> stakes = new ArrayList<>(table.lines());
        stakes.addAll(List.of("", company(store), "No node will start on " + directory.path() + " again."));
        StoreCommand.confirm(visit, yes, stakes, "Move these logs to " + store.place() + "?");
        boolean copied;
        try {
            copied = move.run();
        } catch (IOException e) {
            throw new Failure(
                    Kind.UNCONFIRMED, e.getMessage() + " Nothing is lost. Mend that, and run the move again.", e);
        }
        return Answer.of(
                new Moved(directory.path().toString(), store.place(), application, copied, parts),
                List.of("The logs of " + directory.path() + (copied ? " have moved" : " had already moved") + " to "
                        + store.place() + ". 'maynard store' shows who takes them."));
    }

    /** A mistyped URL or name would leave the logs where no node looks for them. */
    private String company(StoreDesk store) throws IOException {
        if (!store.exists()) return "The database holds no store yet, so its tables will be made.";
        Set<String> known = new TreeSet<>();
        for (StoredLog log : StoredLog.list(store, true)) {
            Note note = log.note();
            if (note != null) known.add(note.application());
        }
        return known.contains(application)
                ? "The nodes of '" + application + "' will take them."
                : "The store knows no application '" + application + "' yet. It has " + known + ".";
    }
}
