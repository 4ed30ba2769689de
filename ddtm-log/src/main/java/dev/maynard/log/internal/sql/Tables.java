package dev.maynard.log.internal.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;

/** Makes the store's tables and checks their format. It takes no lock, so any number of nodes may do so at once. */
final class Tables {
    private static final int FORMAT = 1;
    private static final int MAX_TRIES = 4;
    private static final Set<String> NO_SUCH_TABLE = Set.of("42P01", "42S02", "42S03", "42S04");

    private Tables() {}

    static void ensure(Database database) throws IOException {
        if (exist(database)) return;
        for (String statement : script(database.dialect).split(";\n", -1)) {
            if (!statement.isBlank()) database.run(session -> make(session, statement));
        }
        exist(database);
    }

    /** The format's row is written last, so with it everything else is there. */
    static boolean exist(Database database) throws IOException {
        List<Integer> formats = database.run(session -> {
            try {
                return session.query("select version from maynard_store_format", row -> row.getInt(1));
            } catch (SQLException e) {
                if (NO_SUCH_TABLE.contains(String.valueOf(e.getSQLState()))) return List.<Integer>of();
                throw e;
            }
        });
        for (int format : formats) {
            if (format == FORMAT) continue;
            throw new IOException("The log store at " + database.url + " has format " + format + ", and this release"
                    + " knows format " + FORMAT + ". Nothing was changed. Use the release that made it.");
        }
        return !formats.isEmpty();
    }

    /** "If not exists" does not see what another node is making just now. The loser of that race fails, once. */
    private static int make(Session session, String statement) throws SQLException {
        for (int tries = 1; ; tries++) {
            try {
                return session.execute(statement);
            } catch (SQLException e) {
                if (tries == MAX_TRIES || String.valueOf(e.getSQLState()).startsWith("08")) throw e;
            }
        }
    }

    private static String script(Dialect dialect) throws IOException {
        try (InputStream text = Tables.class.getResourceAsStream("/dev/maynard/log/store-" + dialect.name() + ".sql")) {
            return new String(requireNonNull(text).readAllBytes(), UTF_8).replace("\r", "");
        }
    }
}
