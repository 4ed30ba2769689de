package dev.maynard.log.internal.sql;

import java.io.ByteArrayOutputStream;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

final class MariaDbDialect implements Dialect {
    /** MariaDB has no arrays, so the bodies travel as one value, with a list of where each lies in it. */
    private static final String APPEND = "insert into maynard_store_record (log_key, pos, body)"
            + " select l.log_key, r.pos, substring(?, r.start, r.size) from maynard_store_log l,"
            + " json_table(?, '$[*]' columns (pos bigint path '$[0]', start int path '$[1]', size int path '$[2]')) r"
            + " where l.log_key = ? and l.epoch = ? lock in share mode";

    @Override
    public String name() {
        return "mariadb";
    }

    @Override
    public String driver() {
        return "org.mariadb.jdbc:mariadb-java-client";
    }

    @Override
    public Map<String, String> properties() {
        return Map.of(
                "connectTimeout", Integer.toString(CONNECT_SECONDS * 1000),
                "socketTimeout", Integer.toString(ANSWER_SECONDS * 1000),
                "useServerPrepStmts", "true");
    }

    @Override
    public void setUp(Session session, boolean durable) throws SQLException {
        session.execute("set time_zone = '+00:00', sql_mode = 'STRICT_ALL_TABLES,NO_ENGINE_SUBSTITUTION'");
    }

    @Override
    public String now() {
        return "floor(unix_timestamp(now(3)) * 1000)";
    }

    @Override
    public int append(Session session, long logKey, long epoch, long[] positions, byte[][] bodies) throws SQLException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        StringJoiner places = new StringJoiner(",", "[", "]");
        for (int i = 0; i < positions.length; i++) {
            places.add("[" + positions[i] + "," + (all.size() + 1) + "," + bodies[i].length + "]");
            all.writeBytes(bodies[i]);
        }
        return session.update(APPEND, all.toByteArray(), places.toString(), logKey, epoch);
    }

    @Override
    public void markPresence(Session session, long key) throws SQLException {
        session.execute("select get_lock('maynard-" + key + "', 0)");
    }

    @Override
    public String isPresent() {
        return "is_used_lock(concat('maynard-', presence)) is not null";
    }

    @Override
    public long maxStatementBytes(Session session) throws SQLException {
        return session.query("select @@max_allowed_packet", row -> row.getLong(1))
                .get(0);
    }

    @Override
    public List<String> durabilityRisks(Session session) throws SQLException {
        return session.query(
                "select concat('innodb_flush_log_at_trx_commit is ', @@innodb_flush_log_at_trx_commit) from dual"
                        + " where @@innodb_flush_log_at_trx_commit in (0, 2) union all"
                        + " select concat('sync_binlog is ', @@sync_binlog) from dual"
                        + " where @@log_bin and @@sync_binlog <> 1",
                row -> row.getString(1));
    }
}
