package dev.maynard.adapters.jdbc;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import javax.sql.XADataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.mariadb.jdbc.MariaDbDataSource;
import org.postgresql.ds.PGSimpleDataSource;
import org.postgresql.xa.PGXADataSource;

/** A database as seen through the bare driver, which is how the tests learn what was really stored. */
record TestDatabase(String url) {
    static TestDatabase withTable(String url) {
        TestDatabase database = new TestDatabase(url);
        database.run("create table t (id int primary key, n int)");
        return database;
    }

    XADataSource xa() {
        if (!url.startsWith("jdbc:postgresql")) return (XADataSource) plain();
        PGXADataSource source = new PGXADataSource();
        source.setUrl(url);
        return source;
    }

    DataSource plain() {
        if (url.startsWith("jdbc:postgresql")) {
            PGSimpleDataSource source = new PGSimpleDataSource();
            source.setUrl(url);
            return source;
        }
        if (url.startsWith("jdbc:h2")) {
            JdbcDataSource source = new JdbcDataSource();
            source.setURL(url);
            source.setUser(url.contains(";USER=clerk") ? "clerk" : "sa");
            return source;
        }
        try {
            return new MariaDbDataSource(url);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    void run(String... statements) {
        try (Connection connection = plain().getConnection();
                Statement statement = connection.createStatement()) {
            for (String sql : statements) statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    List<String> column(String sql) {
        try (Connection connection = plain().getConnection();
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(sql)) {
            List<String> values = new ArrayList<>();
            while (row.next()) values.add(row.getString(1));
            return values;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    List<Integer> ids() {
        return column("select id from t order by id").stream()
                .map(Integer::valueOf)
                .toList();
    }

    /** How many branches are prepared. MariaDB counts those of the whole server. */
    int prepared() {
        if (url.startsWith("jdbc:mariadb")) return column("xa recover").size();
        return column(
                        url.startsWith("jdbc:h2")
                                ? "select 1 from information_schema.in_doubt"
                                : "select 1 from pg_prepared_xacts where database = current_database()")
                .size();
    }
}
