package dev.maynard.samples.bank.tpca.acid;

import dev.maynard.samples.bank.audit.References;
import dev.maynard.samples.bank.audit.Sums;
import dev.maynard.samples.bank.books.Money;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.tpca.result.Finding;
import dev.maynard.samples.bank.tpca.terminal.Outcome.Told;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.List;
import java.util.LongSummaryStatistics;

/** TPC-A's consistency conditions, read from the databases of a bank that is at rest. */
public final class Consistency {
    private static final Check SUMS = new Check("Consistency", "Accounts, tellers, branches and history agree");
    private static final Check HISTORY = new Check("Consistency", "The history holds what terminals were told");

    private Consistency() {}

    public static List<Finding> notRun(String why) {
        return List.of(SUMS.notRun(why), HISTORY.notRun(why));
    }

    public static Finding sums(Location books) throws SQLException {
        Sums sums = Sums.of(books);
        String expected = Money.format(sums.opening().add(sums.history()));
        if (sums.consistent()) {
            return SUMS.passed("Each table sums to " + expected + ", the opening total plus "
                    + Text.count(sums.historyRows(), "history row") + ", and each branch equals its tellers.");
        }
        return SUMS.failed("The history gives " + expected + ". Accounts hold " + Money.format(sums.accounts())
                + ", tellers " + Money.format(sums.tellers()) + " and branches " + Money.format(sums.branches())
                + ". Branches that differ from their tellers: "
                + sums.branchesOutOfStep().size() + ".");
    }

    public static Finding history(Location books, List<Told> runs) throws SQLException {
        long all = 0;
        for (Told told : runs) {
            LongSummaryStatistics cents = new LongSummaryStatistics();
            References.forEach(
                    books,
                    told.prefix(),
                    row -> cents.accept(row.delta().movePointRight(2).longValueExact()));
            long extra = cents.getCount() - told.committed();
            // A transaction whose reply was lost may be there or not, and then the sum cannot be known.
            if (extra < 0 || extra > told.unknown() || (extra == 0 && cents.getSum() != told.cents())) {
                return HISTORY.failed("Terminals were told of " + Text.count(told.committed(), "commit") + " worth "
                        + money(told.cents()) + ", but the history has " + Text.count(cents.getCount(), "row")
                        + " worth " + money(cents.getSum()) + ".");
            }
            all += told.committed();
        }
        return HISTORY.passed("Its rows match the " + Text.count(all, "commit")
                + " of the reported run and the tests above, in number and in sum.");
    }

    private static String money(long cents) {
        return Money.format(BigDecimal.valueOf(cents, 2));
    }
}
