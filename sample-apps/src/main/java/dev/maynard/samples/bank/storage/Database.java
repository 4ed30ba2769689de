package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Text;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;
import javax.sql.XADataSource;
import org.h2.jdbcx.JdbcDataSource;
import org.mariadb.jdbc.MariaDbDataSource;
import org.postgresql.xa.PGXADataSource;

/** The address of one database. The URL may hold a password, so show the object and never the URL. */
public record Database(String url) {
    private static final String H2 = "jdbc:h2:file:";
    private static final String POSTGRESQL = "jdbc:postgresql:";
    private static final String MARIADB = "jdbc:mariadb:";
    private static final String LOGIN_SECONDS = "15";

    /** A server that the user named. */
    public static Database server(String url) {
        if (!url.startsWith(POSTGRESQL) && !url.startsWith(MARIADB)) {
            throw new BadInputException("--db takes a URL that starts with " + POSTGRESQL + " or " + MARIADB
                    + ", such as 'jdbc:postgresql://localhost/east?user=bank', or the word postgres for a private server."
                    + " Leave it out to use embedded H2 files.");
        }
        // The drivers would quote pieces of such a URL, and so the password, in their errors.
        if (url.matches("(?is)[^?]*(@|password=).*|[^@=]*//[^/?]*:[^/?]*\\?.*@.*")) {
            throw new BadInputException("In a --db URL the user and password go after a question mark:"
                    + " 'jdbc:postgresql://localhost/east?user=bank&password=...'.");
        }
        return new Database(url);
    }

    static Database embedded(Path directory, Region region) {
        String file = directory.resolve(region.toString()).toString();
        if (file.contains(";") || file.contains("\\")) {
            throw new BadInputException("H2 cannot keep files under " + directory
                    + ", because the path has a semicolon or a backslash. Choose another directory.");
        }
        // By default H2 holds a one-phase commit in memory for half a second, where kill -9 would lose it. Leave
        // RETENTION_TIME alone, large as the files grow: at 0, a killed H2 loses prepared branches and whole tables.
        return new Database(H2 + file + ";WRITE_DELAY=0;LOCK_TIMEOUT=60000;DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0");
    }

    public boolean isEmbedded() {
        return url.startsWith(H2);
    }

    boolean isPostgres() {
        return url.startsWith(POSTGRESQL);
    }

    /** The product's name. */
    public String kind() {
        if (isEmbedded()) return "H2";
        return isPostgres() ? "PostgreSQL" : "MariaDB";
    }

    boolean isOnThisMachine() {
        return !toString().contains("//") || toString().matches("[^/]*//(localhost|127[.\\d]+|\\[::1])?(:\\d+)?/.*");
    }

    /** A plain connection, outside the pools and any distributed transaction. */
    public Connection connect() throws SQLException {
        Properties settings = new Properties();
        // The other drivers give up on a silent server unasked.
        if (isPostgres()) settings.setProperty("loginTimeout", LOGIN_SECONDS);
        return DriverManager.getConnection(url, settings);
    }

    /** The driver's own XA data source. */
    public XADataSource xaDataSource() throws SQLException {
        if (url.startsWith(MARIADB)) return new MariaDbDataSource(url);
        if (isEmbedded()) {
            JdbcDataSource h2 = new JdbcDataSource();
            h2.setUrl(url);
            return h2;
        }
        PGXADataSource postgresql = new PGXADataSource();
        postgresql.setUrl(url);
        return postgresql;
    }

    /** An error for the user that names this database. */
    BadInputException unusable(Exception failure) {
        String said = Text.oneLine(String.valueOf(failure.getMessage()).replace(url, toString()));
        return new BadInputException("Cannot use " + this + ": " + said + ". "
                + (isEmbedded()
                        ? "Check that the file is whole, can be written, and is not open in another program."
                        : "Check the URL, the user's rights, and that the server is running."));
    }

    @Override
    public String toString() {
        return isEmbedded()
                ? url.substring(H2.length(), url.indexOf(';')) + ".mv.db"
                : url.replaceFirst("(?s)\\?.*", "");
    }
}
