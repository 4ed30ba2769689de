package dev.maynard.samples.bank.nodes;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;

/**
 * What a node holds in PostgreSQL, by the server's own lists. Both kinds hold row locks.
 *
 * @param branches those that are prepared
 * @param inDoubt the transactions that they belong to
 * @param unprepared its transactions that have written, and are not prepared
 */
record Footprint(int branches, int inDoubt, int unprepared) {
    /** The driver spells an Xid as format_global_qualifier, in Base64. The global part holds the log's id. */
    private static final String QUERY = "select count(*), count(distinct split_part(gid, '_', 2)),"
            + " (select count(*) from pg_stat_activity where application_name = ? and backend_xid is not null)"
            + " from pg_prepared_xacts where strpos(encode(decode(split_part(gid, '_', 2), 'base64'), 'hex'), ?) > 0";

    static Footprint of(String node, String log, Connection server) throws SQLException {
        try (PreparedStatement query = server.prepareStatement(QUERY)) {
            query.setString(1, node);
            query.setString(2, log);
            try (ResultSet row = query.executeQuery()) {
                row.next();
                return new Footprint(row.getInt(1), row.getInt(2), row.getInt(3));
            }
        }
    }
}
