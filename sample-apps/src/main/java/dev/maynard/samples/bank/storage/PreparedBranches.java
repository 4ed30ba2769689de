package dev.maynard.samples.bank.storage;

import dev.maynard.samples.bank.books.Region;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import javax.sql.XAConnection;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;

/** The transaction branches that the databases hold prepared, as they say themselves. */
public final class PreparedBranches {
    private static final Duration GRACE = Duration.ofSeconds(2);
    private static final Duration POLL = Duration.ofMillis(100);

    private record BranchId(String transaction, String qualifier) {}

    private final Set<BranchId> ids;

    private PreparedBranches(Set<BranchId> ids) {
        this.ids = ids;
    }

    public static PreparedBranches in(Location location) {
        // A set, because two databases on one MariaDB server each list the branches of both.
        Set<BranchId> ids = new HashSet<>();
        for (Region region : location.chart().regions()) {
            try {
                for (Xid xid : scan(location.database(region))) {
                    HexFormat hex = HexFormat.of();
                    ids.add(new BranchId(
                            hex.formatHex(xid.getGlobalTransactionId()), hex.formatHex(xid.getBranchQualifier())));
                }
            } catch (SQLException | XAException e) {
                throw new IllegalStateException("Cannot list prepared work in " + location.database(region), e);
            }
        }
        return new PreparedBranches(ids);
    }

    private static Xid[] scan(Database database) throws SQLException, XAException {
        XAConnection connection = database.xaDataSource().getXAConnection();
        try {
            return connection.getXAResource().recover(XAResource.TMSTARTRSCAN | XAResource.TMENDRSCAN);
        } finally {
            connection.close();
        }
    }

    /** The branches that stay prepared, leaving out those that another program on the server is just committing. */
    public static PreparedBranches lingering(Location location) {
        return in(location).remainingIn(location);
    }

    /** Those of these branches that are still prepared, after a short wait for them to go. */
    public PreparedBranches remainingIn(Location location) {
        Set<BranchId> remaining = new HashSet<>(ids);
        long deadline = System.nanoTime() + GRACE.toNanos();
        while (!remaining.isEmpty()) {
            remaining.retainAll(in(location).ids);
            if (remaining.isEmpty() || System.nanoTime() - deadline > 0) break;
            LockSupport.parkNanos(POLL.toNanos());
        }
        return new PreparedBranches(remaining);
    }

    public boolean isEmpty() {
        return ids.isEmpty();
    }

    public int branches() {
        return ids.size();
    }

    public int transactions() {
        return (int) ids.stream().map(BranchId::transaction).distinct().count();
    }
}
