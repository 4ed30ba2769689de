package dev.maynard.cli;

import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import dev.maynard.dtm.internal.operator.StoredLog;
import dev.maynard.log.internal.sql.StoreDesk;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "store",
        description = {
            "List a shared store's logs, with their owners, leases and pending work.",
            "Listing changes nothing, and needs only the right to read the store's tables."
        },
        subcommands = {StoreMoveCommand.class, StoreRetireCommand.class})
final class StoreCommand implements Subcommand {
    private static final String STRANDED = "A log that stays vacant or lapsed waits for a node of its application, or"
            + " for one with a resource that it names. See 'maynard store retire --help' if none will come.";

    @Mixin
    final StoreAddress address = new StoreAddress();

    @Option(names = "--all", description = "Include the drained logs, which are kept for 7 days.")
    boolean all;

    record Listing(String store, List<StoredLogView> logs) {}

    @Override
    public Answer run(Visit visit) {
        return address.visit(visit, store -> {
            List<StoredLogView> logs = new ArrayList<>();
            for (StoredLog log : logsOf(visit, store, all)) logs.add(StoredLogView.of(log, store));
            logs.sort(Comparator.comparing((StoredLogView log) -> log.application() + "\n" + log.owner()));
            boolean stranded = logs.stream()
                    .anyMatch(log -> log.state() == StoredLog.State.VACANT || log.state() == StoredLog.State.LAPSED);
            return Answer.of(
                            new Listing(store.place(), logs),
                            logs.isEmpty() ? List.of("No log is in use or waiting.") : StoredLogView.tableOf(logs))
                    .withNotes(stranded ? List.of(STRANDED) : List.of());
        });
    }

    static List<StoredLog> logsOf(Visit visit, StoreDesk store, boolean tombstones) throws IOException {
        if (visit.target().log != null) throw new Failure(Kind.USAGE, "--log goes with 'maynard store move'.");
        if (store.exists()) return StoredLog.list(store, tombstones);
        throw new Failure(
                Kind.NOT_FOUND,
                "The database at " + store.place() + " holds no store that this user can see. Nothing was changed.");
    }

    /** Nothing here has an audit trail to keep a reason. */
    static void confirm(Visit visit, boolean yes, List<String> stakes, String question) {
        Consent consent = new Consent();
        consent.yes = yes;
        consent.obtain(visit.terminal(), stakes, question);
    }
}
