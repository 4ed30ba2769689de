package dev.maynard.samples.bank.books;

import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.UUID;
import org.springframework.jdbc.core.JdbcTemplate;

/** Changes to one database, made in the order given. PostgreSQL gets them all in one round trip. */
final class Batch {
    /** With this much filler, a history row's other columns bring it to TPC-A's 50 bytes. */
    private static final int MIN_FILLER = 30;

    private final JdbcTemplate database;
    private final boolean postgres;
    private final List<Change> changes = new ArrayList<>(8);

    /** A statement that must touch exactly one row. */
    private record Change(String sql, String table, int id, List<Object> values) {
        boolean givesBalance() {
            return table.equals("account");
        }

        RuntimeException missing() {
            return givesBalance()
                    ? Bookkeeper.noSuch(table, id)
                    : new IllegalStateException("The row of " + table + " " + id + " is missing. Run `bank verify`.");
        }
    }

    Batch(JdbcTemplate database, boolean postgres) {
        this.database = database;
        this.postgres = postgres;
    }

    void add(String table, int id, BigDecimal delta) {
        changes.add(new Change(
                "update " + table + " set balance = balance + ? where id = ?", table, id, List.of(delta, id)));
    }

    void record(Entry entry) {
        String columns = "insert into history (id, account_id, teller_id, branch_id, delta, posted_millis, ";
        UUID transfer = entry.transfer();
        changes.add(new Change(
                columns + (transfer == null ? "filler" : "transfer_id") + ") values (?, ?, ?, ?, ?, ?, ?)",
                "history",
                entry.account(),
                List.of(
                        UUID.randomUUID(),
                        entry.account(),
                        entry.teller(),
                        entry.branch(),
                        entry.delta(),
                        System.currentTimeMillis(),
                        transfer == null ? padded(entry.reference()) : transfer)));
    }

    private static String padded(String reference) {
        return reference + " ".repeat(Math.max(0, MIN_FILLER - reference.length()));
    }

    /** Makes the changes, and puts each account's new balance in the map. */
    void run(Map<Integer, BigDecimal> balances) {
        if (changes.isEmpty()) return;
        if (postgres) {
            runTogether(balances);
            return;
        }
        for (Change change : changes) {
            if (database.update(change.sql(), change.values().toArray()) == 0) throw change.missing();
            if (change.givesBalance()) {
                balances.put(change.id(), database.queryForObject(Bookkeeper.BALANCE, BigDecimal.class, change.id()));
            }
        }
    }

    private void runTogether(Map<Integer, BigDecimal> balances) {
        StringJoiner sql = new StringJoiner(";");
        for (Change change : changes)
            sql.add(change.givesBalance() ? change.sql() + " returning balance" : change.sql());
        database.execute(sql.toString(), (PreparedStatement statement) -> {
            int parameter = 1;
            for (Change change : changes) {
                for (Object value : change.values()) statement.setObject(parameter++, value);
            }
            statement.execute();
            for (Change change : changes) {
                if (change.givesBalance()) {
                    ResultSet row = statement.getResultSet();
                    if (!row.next()) throw change.missing();
                    balances.put(change.id(), row.getBigDecimal(1));
                } else if (statement.getUpdateCount() == 0) {
                    throw change.missing();
                }
                statement.getMoreResults();
            }
            return balances;
        });
    }
}
