package dev.maynard.adapters.jdbc.internal.branch;

import dev.maynard.adapters.internal.pool.PoolSettings;
import dev.maynard.adapters.jdbc.internal.session.Session;
import dev.maynard.adapters.jdbc.internal.session.Terms;
import dev.maynard.dtm.resource.RecoveryConnection;
import dev.maynard.dtm.resource.ResourceManager;
import dev.maynard.dtm.resource.TwoPhaseResource;
import java.sql.SQLException;
import java.util.List;
import javax.sql.XADataSource;

/** A database that can prepare. */
public final class XaDatabase extends Database implements TwoPhaseResource {
    public XaDatabase(XADataSource source, PoolSettings settings, boolean staysOnCallerThread) {
        super(() -> Session.open(source), settings, staysOnCallerThread);
    }

    @Override
    public ResourceManager resourceManager() {
        return this;
    }

    @Override
    public Branch newBranch(Terms terms, int isolation) {
        return new XaBranch(this, terms, isolation);
    }

    @Override
    List<String> inspect(Session session) throws SQLException {
        return vendorProblems(session, true);
    }

    @Override
    public RecoveryConnection connect() throws SQLException, InterruptedException {
        return new XaRecovery(name(), openForRecovery());
    }
}
