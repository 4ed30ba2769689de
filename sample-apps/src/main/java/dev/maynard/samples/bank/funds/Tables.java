package dev.maynard.samples.bank.funds;

import java.sql.Connection;
import javax.sql.DataSource;
import org.springframework.jdbc.core.JdbcTemplate;

/** Makes the sample's tables on any of the bank's databases. */
final class Tables {
    private Tables() {}

    static JdbcTemplate with(DataSource source, String table, String columns) {
        JdbcTemplate database = new JdbcTemplate(source);
        String product = database.execute(
                (Connection connection) -> connection.getMetaData().getDatabaseProductName());
        database.execute("create table if not exists " + table + " (" + columns + ")"
                + ("MariaDB".equals(product) ? " character set utf8mb4" : ""));
        return database;
    }
}
