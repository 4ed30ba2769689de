package dev.maynard.adapters.jdbc.internal.branch;

import dev.maynard.adapters.internal.pool.PoolSettings;
import dev.maynard.adapters.jdbc.internal.session.Session;
import dev.maynard.adapters.jdbc.internal.session.Terms;
import dev.maynard.dtm.resource.LastResource;
import dev.maynard.dtm.resource.MarkerTable;
import dev.maynard.dtm.resource.ResourceManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/** A database that cannot prepare, and takes part through its marker table. */
public final class LastDatabase extends Database implements LastResource {
    private volatile @Nullable MarkerSql markerSql;
    private volatile String whyNoTable = "The marker table has not been checked.";

    public LastDatabase(DataSource source, PoolSettings settings, boolean staysOnCallerThread) {
        super(() -> Session.open(source), settings, staysOnCallerThread);
    }

    @Override
    public ResourceManager resourceManager() {
        return this;
    }

    @Override
    public Branch newBranch(Terms terms, int isolation) {
        return new LastBranch(this, terms, isolation);
    }

    /** Work that involves no other resource needs no marker, so a missing table does not keep the pool from lending. */
    @Override
    List<String> inspect(Session session) throws SQLException {
        List<String> problems = new ArrayList<>(vendorProblems(session, false));
        try {
            markerSql = MarkerSql.findOrCreate(session.vendor());
        } catch (SQLException e) {
            if (session.checkLink(e)) throw e;
            whyNoTable = String.valueOf(e.getMessage());
            markerSql = null;
            problems.add(whyNoTable);
        }
        return problems;
    }

    MarkerSql markerSql() throws SQLException {
        MarkerSql sql = markerSql;
        if (sql == null) throw new SQLException(whyNoTable, "42000");
        return sql;
    }

    @Override
    public MarkerTable connect() throws SQLException, InterruptedException {
        Session session = openForRecovery();
        try {
            return new MarkerRecovery(session, markerSql());
        } catch (SQLException | RuntimeException e) {
            session.close();
            throw e;
        }
    }
}
