package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Progress;
import dev.maynard.samples.bank.console.Text;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;

/** A TPC-A bank of at least so many branches. A smaller one, or one whose load was cut off, is replaced. */
record TpcaBank(int branches, Console console) implements Need {
    private static final int PROGRESS_LINES = 10;

    @Override
    public boolean mayLoad() {
        return true;
    }

    @Override
    public int embeddedFiles() {
        return 1;
    }

    @Override
    public Chart check(DatabaseSet databases) {
        databases.requireTwoPhaseCommit();
        Chart wanted = Chart.tpca(branches, databases.size());
        Chart present = databases.chart().orElse(wanted);
        if (present.kind() != Chart.Kind.TPCA) {
            throw new BadInputException("There is a bank with the small chart in " + databases
                    + ", and it was left alone. Give TPC-A an empty database, or another --data directory.");
        }
        if (!isLargeEnough(databases)) FreeSpace.require(databases, wanted);
        return present;
    }

    private boolean isLargeEnough(DatabaseSet databases) {
        return databases.isLoaded() && databases.chart().orElseThrow().branches() >= branches;
    }

    @Override
    public void load(DatabaseSet databases, Path logDirectory) {
        Chart present = databases.chart().orElseThrow();
        if (isLargeEnough(databases)) {
            console.note("Using the " + size(present) + " already loaded in " + databases + ".");
            return;
        }
        // Dropping a table would wait for ever behind a prepared transaction's locks.
        if (!PreparedBranches.lingering(databases.location(logDirectory)).isEmpty()) {
            throw new BadInputException("A crash left transactions prepared in " + databases
                    + ". Run `bank verify` with the same options, and then this command again.");
        }
        if (databases.isLoaded()) console.note("Replacing the smaller TPC-A bank of " + size(present) + ".");
        Chart chart = Chart.tpca(branches, databases.size());
        console.note("Loading " + size(chart) + " into " + databases + ".");
        FreeSpace.warnWhereUnknown(databases, chart, console);
        long start = System.nanoTime();
        for (Region region : chart.regions()) databases.in(region).markUnloaded(chart);
        for (Region region : chart.regions()) load(databases.in(region), chart, region);
        console.note("Loaded in "
                + Math.max(1, Duration.ofNanos(System.nanoTime() - start).toSeconds()) + " s.");
    }

    private void load(Schema schema, Chart chart, Region region) {
        int count = chart.branchesIn(region).length;
        AtomicInteger loaded = new AtomicInteger();
        String task = chart.databases() == 1 ? "Branches" : "Branches in the " + region;
        try (Progress progress = console.progressOrLines(task, count, count < 100 ? 0 : PROGRESS_LINES)) {
            schema.loadInBulk(chart, region, () -> {
                console.stopIfCancelled();
                progress.stepTo(loaded.incrementAndGet());
            });
        }
    }

    private static String size(Chart chart) {
        return Text.count(chart.branches(), "branch", "branches") + " and " + Text.count(chart.accounts(), "account");
    }
}
