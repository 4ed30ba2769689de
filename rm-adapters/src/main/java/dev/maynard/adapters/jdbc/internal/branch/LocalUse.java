package dev.maynard.adapters.jdbc.internal.branch;

import dev.maynard.adapters.internal.pool.Borrower;
import dev.maynard.adapters.internal.pool.Lease;
import dev.maynard.adapters.internal.pool.PoolException;
import dev.maynard.adapters.jdbc.internal.session.Loan;
import dev.maynard.adapters.jdbc.internal.session.Session;
import dev.maynard.adapters.jdbc.internal.session.SessionSettings;
import dev.maynard.adapters.jdbc.internal.session.Terms;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/** The use of a connection outside any global transaction. */
public final class LocalUse implements Borrower {
    private volatile @Nullable Loan loan;

    private LocalUse() {}

    /** Borrows a connection in auto-commit mode. */
    public static Loan begin(Database database, Terms terms) throws SQLException {
        LocalUse use = new LocalUse();
        Lease<Session> lease = database.borrow(use);
        try {
            lease.get().settings().apply(true, SessionSettings.DEFAULT_ISOLATION);
        } catch (SQLException | RuntimeException stale) {
            try {
                lease = lease.replace(); // and a new session has these settings already
            } catch (PoolException e) {
                throw Database.refusal(e);
            }
        }
        Loan begun = new Loan(lease, terms);
        use.loan = begun;
        return begun;
    }

    @Override
    public @Nullable Object transactionKey() {
        return null;
    }

    @Override
    public void poolClosed() {
        Loan begun = loan;
        if (begun != null) begun.close();
    }
}
