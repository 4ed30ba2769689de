package dev.maynard.samples.bank.audit;

import dev.maynard.samples.bank.storage.Location;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * The sums of TPC-A's consistency conditions, over all the databases of a bank that is at rest.
 *
 * @param opening what each of the three tables summed to when it was loaded
 * @param branchesOutOfStep the branches whose balance is not the sum of their tellers'
 */
public record Sums(
        BigDecimal opening,
        BigDecimal accounts,
        BigDecimal tellers,
        BigDecimal branches,
        BigDecimal history,
        long historyRows,
        List<Integer> branchesOutOfStep) {

    public static Sums of(Location location) throws SQLException {
        try (Snapshot books = Snapshot.of(location)) {
            List<Integer> outOfStep = new ArrayList<>();
            books.forEach(
                    "select id from (select id, balance from branch union all select branch_id, -balance from teller)"
                            + " as sides group by id having sum(balance) <> 0 order by id",
                    row -> outOfStep.add(row.getInt(1)));
            return new Sums(
                    location.chart().openingTotal(),
                    sum(books, "balance", "account"),
                    sum(books, "balance", "teller"),
                    sum(books, "balance", "branch"),
                    sum(books, "delta", "history"),
                    sum(books, "1", "history").longValueExact(),
                    List.copyOf(outOfStep));
        }
    }

    private static BigDecimal sum(Snapshot books, String column, String table) throws SQLException {
        List<BigDecimal> sums = new ArrayList<>();
        books.forEach("select coalesce(sum(" + column + "), 0) from " + table, row -> sums.add(row.getBigDecimal(1)));
        return sums.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    public boolean consistent() {
        BigDecimal expected = opening.add(history);
        return branchesOutOfStep.isEmpty()
                && Stream.of(accounts, tellers, branches).allMatch(sum -> sum.compareTo(expected) == 0);
    }
}
