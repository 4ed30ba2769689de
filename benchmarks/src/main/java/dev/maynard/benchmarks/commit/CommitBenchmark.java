package dev.maynard.benchmarks.commit;

import dev.maynard.benchmarks.contender.Contender;
import dev.maynard.benchmarks.load.Work;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bin/bench commit}. */
@Command(
        name = "commit",
        description = {
            "Commits a second, beside Narayana at its best, Atomikos and the bare limit.",
            "Takes about ten minutes. Run nothing else on the machine meanwhile."
        })
public final class CommitBenchmark extends Tournament {
    @Option(
            names = "--work",
            split = ",",
            paramLabel = "WORK",
            description = "Only these, of: ${COMPLETION-CANDIDATES}.")
    List<Work> works = new ArrayList<>();

    @Option(
            names = "--contender",
            split = ",",
            paramLabel = "NAME",
            description = "Only these, of: ${COMPLETION-CANDIDATES}.")
    List<Contender> contenders = new ArrayList<>();

    @Override
    List<Target> targets() {
        return chosen(works, Work.values()).stream()
                .flatMap(work -> Target.of(work).stream())
                .toList();
    }

    @Override
    List<Contender> contenders() {
        return chosen(contenders, Contender.values());
    }

    @Override
    boolean logsInDatabase() {
        return false;
    }
}
