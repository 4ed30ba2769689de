package dev.maynard.log.internal.sql;

import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

final class H2Dialect implements Dialect {
    /** H2 has no shared row lock, so an update that changes nothing stands in for one. */
    private static final String APPEND = "insert into maynard_store_record (log_key, pos, body)"
            + " select l.log_key, r.pos, r.body"
            + " from final table (update maynard_store_log set epoch = epoch where log_key = ? and epoch = ?) l,"
            + " table(pos bigint = ?, body varbinary = ?) r";

    @Override
    public String name() {
        return "h2";
    }

    @Override
    public String driver() {
        return "com.h2database:h2";
    }

    @Override
    public Map<String, String> properties() {
        return Map.of();
    }

    /** By default H2 keeps commits in memory for half a second. */
    @Override
    public void setUp(Session session, boolean durable) throws SQLException {
        session.execute("set write_delay 0");
    }

    @Override
    public String now() {
        return "cast(extract(epoch from current_timestamp) * 1000 as bigint)";
    }

    @Override
    public int append(Session session, long logKey, long epoch, long[] positions, byte[][] bodies) throws SQLException {
        return session.update(
                APPEND, logKey, epoch, Arrays.stream(positions).boxed().toArray(), bodies);
    }

    @Override
    public void markPresence(Session session, long key) {
        // H2 has no such lock, so its members are judged by their leases alone.
    }

    @Override
    public String isPresent() {
        return "true";
    }

    @Override
    public List<String> durabilityRisks(Session session) {
        return List.of("H2 does not sync");
    }
}
