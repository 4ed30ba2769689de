package dev.maynard.benchmarks.contender;

import dev.maynard.benchmarks.load.Work;
import dev.maynard.dtm.TransactionService;
import java.nio.file.Path;
import java.util.Locale;

/** Who is measured. */
public enum Contender {
    MAYNARD,
    NARAYANA,
    /** Narayana with {@code asyncPrepare}, which wins some rows and loses others. */
    NARAYANA_ASYNC,
    ATOMIKOS,
    /** The same calls by hand, with no transaction manager. */
    LIMIT;

    /** Starts this contender, with its log in that directory. The peers keep static state: one start for each JVM. */
    public Engine start(Work work, Path directory) throws Exception {
        return switch (this) {
            case MAYNARD -> new MaynardEngine(TransactionService.builder().logDirectory(directory));
            case NARAYANA -> new NarayanaEngine(directory, false);
            case NARAYANA_ASYNC -> new NarayanaEngine(directory, true);
            case ATOMIKOS -> new AtomikosEngine(directory, work);
            case LIMIT -> new BareEngine(directory, work);
        };
    }

    /** Starts this contender, with its log in that PostgreSQL database. */
    public Engine startOn(String logUrl) throws Exception {
        return switch (this) {
            case MAYNARD -> new MaynardEngine(TransactionService.builder().logUrl(logUrl));
            case NARAYANA, NARAYANA_ASYNC -> new NarayanaJdbcEngine(logUrl, this == NARAYANA_ASYNC);
            case ATOMIKOS, LIMIT -> throw new IllegalArgumentException(this + " cannot keep its log in a database.");
        };
    }

    /** Without a manager, a one-phase commit of nothing is an empty loop. */
    public boolean runs(Work work) {
        return this != LIMIT || work != Work.ONE_PHASE;
    }

    public boolean isNarayana() {
        return this == NARAYANA || this == NARAYANA_ASYNC;
    }

    /** The name on the command line and in reports. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
