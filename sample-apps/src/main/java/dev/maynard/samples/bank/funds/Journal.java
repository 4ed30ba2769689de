package dev.maynard.samples.bank.funds;

import dev.maynard.acms.workspace.Label;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import javax.sql.DataSource;
import org.springframework.jdbc.core.JdbcTemplate;

/** What has happened to each payment. A line commits with the move that it records. */
final class Journal {
    static final String NOTE = "\\P{Cc}{1,140}";
    static final String NOTE_RULE = "must be one line of up to 140 characters";

    private final JdbcTemplate database;

    record Line(
            @Label("When") Instant at,
            @Label("Who") String user,
            @Label("What") String event) {}

    Journal(DataSource source) {
        database = Tables.with(
                source,
                "funds_journal",
                "reference varchar(10) not null, line integer not null, at_millis bigint not null,"
                        + " user_name varchar(255) not null, event varchar(500) not null,"
                        + " primary key (reference, line)");
    }

    /** The first line. The primary key refuses a reference that has been drawn before. */
    void open(Payment payment, String user, String event) {
        insert(payment, 1, user, event);
    }

    void add(Payment payment, String user, String event) {
        insert(payment, of(payment.reference()).size() + 1, user, event);
    }

    void add(Payment payment, String user, String event, Optional<String> note) {
        add(payment, user, event + note.map(text -> ": " + text).orElse(""));
    }

    private void insert(Payment payment, int line, String user, String event) {
        database.update(
                "insert into funds_journal values (?, ?, ?, ?, ?)",
                payment.reference(),
                line,
                System.currentTimeMillis(),
                user,
                event);
    }

    List<Line> of(String reference) {
        return database.query(
                "select at_millis, user_name, event from funds_journal where reference = ? order by line",
                (row, index) ->
                        new Line(Instant.ofEpochSecond(row.getLong(1) / 1000), row.getString(2), row.getString(3)),
                reference);
    }
}
