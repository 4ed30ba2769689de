package dev.maynard.log.internal.sql;

import java.sql.SQLException;
import java.util.List;
import java.util.Map;

final class PostgresDialect implements Dialect {
    private static final String APPEND = "insert into maynard_store_record (log_key, pos, body)"
            + " select l.log_key, r.pos, r.body from unnest(?::bigint[], ?::bytea[]) r (pos, body), maynard_store_log l"
            + " where l.log_key = ? and l.epoch = ? for share of l";

    @Override
    public String name() {
        return "postgresql";
    }

    @Override
    public String driver() {
        return "org.postgresql:postgresql";
    }

    @Override
    public Map<String, String> properties() {
        return Map.of(
                "connectTimeout", Integer.toString(CONNECT_SECONDS),
                "cancelSignalTimeout", Integer.toString(CONNECT_SECONDS),
                "socketTimeout", Integer.toString(ANSWER_SECONDS),
                "ApplicationName", "maynard-store");
    }

    @Override
    public void setUp(Session session, boolean durable) throws SQLException {
        // The record table swings between empty and large faster than its statistics follow.
        session.execute("set enable_seqscan = off; set plan_cache_mode = force_generic_plan; set jit = off");
        session.execute(
                durable
                        ? "select set_config('synchronous_commit', 'on', false)"
                                + " where current_setting('synchronous_commit') = 'off'"
                        : "set synchronous_commit = off");
    }

    @Override
    public String now() {
        return "(extract(epoch from clock_timestamp()) * 1000)::bigint";
    }

    @Override
    public int append(Session session, long logKey, long epoch, long[] positions, byte[][] bodies) throws SQLException {
        return session.update(APPEND, positions, bodies, logKey, epoch);
    }

    @Override
    public void markPresence(Session session, long key) throws SQLException {
        session.execute("select pg_advisory_lock(" + key + ")");
    }

    /** Shared, so that two observers do not take each other for the member. */
    @Override
    public String isPresent() {
        return "not pg_try_advisory_xact_lock_shared(presence)";
    }

    /** PostgreSQL commits a statement at the message after it, which a frozen or cut-off client may never deliver. */
    @Override
    public void evictStalled(Session session, long logKey) throws SQLException {
        session.execute("select pg_terminate_backend(pid) from pg_stat_activity"
                + " where state = 'active' and wait_event = 'ClientRead'"
                + " and backend_xid = (select xmax from maynard_store_log where log_key = " + logKey + ")");
    }

    @Override
    public List<String> durabilityRisks(Session session) throws SQLException {
        return session.query(
                "select name || ' is off' from pg_settings"
                        + " where name in ('fsync', 'full_page_writes') and setting = 'off' order by name",
                row -> row.getString(1));
    }
}
