package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.console.BadInputException;
import java.nio.file.Path;

/** Whatever bank is there. A new one gets the small chart. */
record AnyBank(boolean mayLoad) implements Need {
    @Override
    public int embeddedFiles() {
        return Chart.DEMO.databases();
    }

    @Override
    public Chart check(DatabaseSet databases) {
        if (mayLoad) databases.requireTwoPhaseCommit();
        Chart chart = databases.chart().orElse(Chart.demo(databases.size()));
        if (databases.isLoaded()) return chart;
        if (chart.kind() == Chart.Kind.TPCA) throw cutOff(databases, "`bank tpca` will load it again");
        if (mayLoad) return chart;
        if (databases.bank().isEmpty()) throw noBank(databases.toString());
        throw cutOff(databases, "`bank serve`, `bank demo` or `bank post` will finish it");
    }

    private static BadInputException cutOff(DatabaseSet databases, String wayOut) {
        return new BadInputException("The load of the bank in " + databases + " was cut off. " + wayOut + ".");
    }

    static BadInputException noBank(String where) {
        return new BadInputException("There is no bank in " + where
                + ". `bank serve`, `bank demo` or `bank post`, given the same options, opens one.");
    }

    @Override
    public void load(DatabaseSet databases, Path logDirectory) {
        Chart chart = databases.chart().orElseThrow();
        for (Region region : chart.regions()) {
            if (!DatabaseSet.isLoaded(databases.in(region)))
                databases.in(region).load(chart, region);
        }
    }
}
