package dev.maynard.samples.bank.tasks;

import dev.maynard.acms.Task;
import dev.maynard.acms.workspace.Label;
import dev.maynard.acms.workspace.Nothing;
import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.storage.Database;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.Table;
import java.util.List;

/** What a terminal emulator on another machine must know of the bank. The small chart's rows are not padded. */
record Scale(
        Chart.Kind kind,
        int branches,
        int tellersPerBranch,
        int accountsPerBranch,
        @Label("Least bytes in a row") int rowBytes,
        @Label("Least bytes in a history row") int historyBytes,
        List<String> databases) {

    static Task<Nothing, Scale> task(Location location) {
        Chart chart = location.chart();
        boolean padded = chart.kind() == Chart.Kind.TPCA;
        Scale scale = new Scale(
                chart.kind(),
                chart.branches(),
                Chart.TELLERS_PER_BRANCH,
                chart.accountsPerBranch(),
                padded ? Table.ROW_BYTES : 0,
                padded ? Table.HISTORY_BYTES : 0,
                location.databases().stream().map(Database::kind).toList());
        return Task.taking(Nothing.class)
                .map(Scale.class, nothing -> scale)
                .named("chart")
                .titled("Chart of accounts")
                .described("Shows how many branches, tellers and accounts the bank was loaded with.")
                .readOnly();
    }
}
