package dev.maynard.cli;

import static java.util.Objects.requireNonNull;

import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import dev.maynard.dtm.internal.operator.StoredLog;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
        name = "retire",
        description = {
            "Give up on a log that waits only for resources that are gone for good.",
            "A log that a live node holds, or that has unfinished transactions, is refused. So is a queues' log."
        })
final class StoreRetireCommand implements Subcommand {
    private static final String STAKES = "The log will be deleted in 7 days. Until then a resource that returns still"
            + " has its branches finished. After that they are foreign, and keep their locks until an operator decides.";

    @ParentCommand
    @Nullable
    StoreCommand parent;

    @Parameters(paramLabel = "LOG", description = "The log's whole id, as 'maynard store' lists it.")
    String id = "";

    @Option(
            names = {"-y", "--yes"},
            description = "Do not ask for confirmation.")
    boolean yes;

    record Retired(String retired, boolean changed) {}

    @Override
    public Answer run(Visit visit) {
        return requireNonNull(parent).address.visit(visit, store -> {
            StoredLog log = StoreCommand.logsOf(visit, store, true).stream()
                    .filter(each -> each.id().equalsIgnoreCase(id.replace("-", "")))
                    .findFirst()
                    .orElseThrow(() -> new Failure(
                            Kind.NOT_FOUND,
                            "The store has no log of that id. Give all 32 digits from 'maynard store'."));
            if (log.state() == StoredLog.State.DRAINED) {
                return Answer.of(new Retired(log.id(), false), List.of("The log " + log.id() + " is drained already."));
            }
            log.requireRetirable(store);
            List<String> stakes = new ArrayList<>(StoredLogView.tableOf(List.of(StoredLogView.of(log, store))));
            stakes.addAll(List.of("", STAKES));
            StoreCommand.confirm(visit, yes, stakes, "Retire this log?");
            log.retire(store);
            return Answer.of(new Retired(log.id(), true), List.of("The log " + log.id() + " is retired."));
        });
    }
}
