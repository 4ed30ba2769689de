package dev.maynard.samples.bank.books;

import java.math.BigDecimal;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToIntFunction;
import javax.sql.DataSource;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * Keeps the books of any chart, in plain JDBC. Each method works in its caller's transaction, which must roll back if
 * the method throws.
 *
 * <p>Neither database could see a deadlock that spans the two, so all rows are locked in one order: east before west;
 * within each, accounts, then tellers, then branches; and the lower number first.
 */
public final class Bookkeeper {
    static final String BALANCE = "select balance from account where id = ?";

    private final Chart chart;
    private final List<Book> books;

    private record Book(JdbcTemplate database, boolean postgres) {
        static Book in(DataSource source) {
            JdbcTemplate database = new JdbcTemplate(source);
            String product = database.execute(
                    (Connection connection) -> connection.getMetaData().getDatabaseProductName());
            return new Book(database, "PostgreSQL".equals(product));
        }
    }

    /** Takes one data source for each of the chart's regions, east first. */
    public Bookkeeper(Chart chart, List<DataSource> databases) {
        if (databases.size() != chart.databases()) {
            throw new IllegalArgumentException(chart + " cannot be kept in " + databases.size() + " databases");
        }
        this.chart = chart;
        this.books = databases.stream().map(Book::in).toList();
    }

    /** TPC-A's debit/credit. The account may be at any branch, and may go below zero. Returns its new balance. */
    public BigDecimal post(int account, int teller, int branch, BigDecimal delta, String reference) {
        requireBranch(branch);
        if (teller < 1 || teller > chart.tellers()) throw noSuch("teller", teller);
        if (chart.branchOfTeller(teller) != branch) {
            throw new RefusedException("Teller " + teller + " works at branch " + chart.branchOfTeller(teller)
                    + ", not at branch " + branch + ".");
        }
        return enter(account, List.of(new Entry(account, teller, branch, delta, null, reference)));
    }

    /**
     * Returns what the paying account has left.
     *
     * @throws OverdraftException if that would be less than nothing
     */
    public BigDecimal transfer(Transfer transfer) {
        BigDecimal left = enter(
                transfer.from(),
                List.of(
                        half(transfer, transfer.from(), transfer.amount().negate()),
                        half(transfer, transfer.to(), transfer.amount())));
        if (left.signum() < 0) throw new OverdraftException(transfer, left.add(transfer.amount()));
        return left;
    }

    public BigDecimal balance(int account) {
        return read(BALANCE, account);
    }

    /** Opens an account with a first deposit, and returns its number. */
    public int open(int branch, String name, String email, BigDecimal deposit) {
        requireBranch(branch);
        JdbcTemplate database = bookOf(branch).database();
        int teller = chart.firstTellerOf(branch);
        // One teller opens all of a branch's accounts, so that teller's lock keeps the numbers apart.
        database.queryForList("select id from teller where id = ? for update", Integer.class, teller);
        List<Integer> last = database.query(
                "select account_id from bank_customer where branch_id = ? order by account_id desc limit 1 for update",
                (row, index) -> row.getInt(1),
                branch);
        long next = last.isEmpty() ? chart.accounts() + (long) branch : last.get(0) + (long) chart.branches();
        if (next > Integer.MAX_VALUE) throw new RefusedException("Branch " + branch + " has no account numbers left.");
        int account = (int) next;
        database.update("insert into account (id, branch_id, balance) values (?, ?, 0)", account, branch);
        database.update("insert into bank_customer values (?, ?, ?, ?)", account, branch, name, email);
        if (deposit.signum() != 0) post(account, teller, branch, deposit, "first-deposit");
        return account;
    }

    /** Brings an overdrawn account back to zero, and returns what that cost the bank. */
    public BigDecimal writeOff(int account) {
        BigDecimal debt = read(BALANCE + " for update", account).negate();
        if (debt.signum() <= 0) throw new RefusedException("Account " + account + " is not overdrawn.");
        post(account, chart.tellerOf(account), chart.branchOf(account), debt, "write-off");
        return debt;
    }

    public void requireBranch(int branch) {
        if (branch < 1 || branch > chart.branches()) throw noSuch("branch", branch);
    }

    private Entry half(Transfer transfer, int account, BigDecimal delta) {
        return new Entry(account, chart.tellerOf(account), chart.branchOf(account), delta, transfer.id(), "");
    }

    /** Makes the entries, and returns the new balance of one of their accounts. */
    private BigDecimal enter(int account, List<Entry> entries) {
        Map<Integer, BigDecimal> balances = new HashMap<>();
        for (Region region : chart.regions()) {
            Book book = books.get(region.place());
            Batch batch = new Batch(book.database(), book.postgres());
            for (Entry entry : sorted(entries, Entry::account)) {
                if (isIn(region, chart.branchOf(entry.account()))) batch.add("account", entry.account(), entry.delta());
            }
            // Tellers are numbered branch by branch, so this is the branches' order too.
            List<Entry> here = sorted(entries, Entry::teller);
            here.removeIf(entry -> !isIn(region, entry.branch()));
            here.forEach(batch::record);
            here.forEach(entry -> batch.add("teller", entry.teller(), entry.delta()));
            here.forEach(entry -> batch.add("branch", entry.branch(), entry.delta()));
            batch.run(balances);
        }
        return Objects.requireNonNull(balances.get(account));
    }

    private static List<Entry> sorted(List<Entry> entries, ToIntFunction<Entry> number) {
        List<Entry> sorted = new ArrayList<>(entries);
        sorted.sort(Comparator.comparingInt(number));
        return sorted;
    }

    private BigDecimal read(String sql, int account) {
        List<BigDecimal> found =
                bookOf(chart.branchOf(account)).database().query(sql, (row, index) -> row.getBigDecimal(1), account);
        if (found.isEmpty()) throw noSuch("account", account);
        return found.get(0);
    }

    private boolean isIn(Region region, int branch) {
        return chart.regionOfBranch(branch) == region;
    }

    private Book bookOf(int branch) {
        return books.get(chart.regionOfBranch(branch).place());
    }

    static RefusedException noSuch(String thing, int number) {
        return new RefusedException("There is no " + thing + " " + number + ".");
    }
}
