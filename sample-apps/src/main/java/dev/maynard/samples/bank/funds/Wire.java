package dev.maynard.samples.bank.funds;

import dev.maynard.acms.workspace.Label;
import java.math.BigDecimal;
import java.util.List;
import javax.sql.DataSource;
import org.springframework.jdbc.core.JdbcTemplate;

/** Stands in for the network between banks: a table of numbered messages. Nothing here would stop a duplicate. */
final class Wire {
    private static final int RECENT = 10;

    private final JdbcTemplate database;

    record Message(@Label("Message") long number, String reference, String payee, BigDecimal amount) {}

    Wire(DataSource source) {
        database = Tables.with(
                source,
                "funds_wire",
                "message_number bigint primary key, reference varchar(10) not null, payee varchar(70) not null,"
                        + " payee_bank varchar(9) not null, payee_account varchar(34) not null,"
                        + " amount numeric(19, 2) not null");
    }

    /** Returns the message's number. There is one sender, so the numbers have no gaps. */
    long send(Payment payment) {
        long number = recent().stream().mapToLong(Message::number).max().orElse(0) + 1;
        Instruction instruction = payment.instruction();
        database.update(
                "insert into funds_wire values (?, ?, ?, ?, ?, ?)",
                number,
                payment.reference(),
                instruction.payee(),
                instruction.payeeBank(),
                instruction.payeeAccount(),
                instruction.amount());
        return number;
    }

    /** The newest first. */
    List<Message> recent() {
        return database.query(
                "select message_number, reference, payee, amount from funds_wire order by 1 desc limit " + RECENT,
                (row, index) -> new Message(row.getLong(1), row.getString(2), row.getString(3), row.getBigDecimal(4)));
    }
}
