package dev.maynard.benchmarks.commit;

import dev.maynard.benchmarks.contender.Contender;
import dev.maynard.benchmarks.load.Work;
import java.util.List;
import picocli.CommandLine.Command;

/** {@code bin/bench store}. */
@Command(
        name = "store",
        description = {
            "Two-phase commits a second with the log in PostgreSQL, beside Narayana's JDBC store on the same server.",
            "Takes about two minutes. Run nothing else on the machine meanwhile."
        })
public final class StoreBenchmark extends Tournament {
    @Override
    List<Target> targets() {
        return List.of(new Target(Work.TWO_PHASE, 1, 1.5), new Target(Work.TWO_PHASE, 64, 5.0));
    }

    @Override
    List<Contender> contenders() {
        return List.of(Contender.MAYNARD, Contender.NARAYANA, Contender.NARAYANA_ASYNC);
    }

    @Override
    boolean logsInDatabase() {
        return true;
    }
}
