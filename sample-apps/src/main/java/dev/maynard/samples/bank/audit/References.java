package dev.maynard.samples.bank.audit;

import dev.maynard.samples.bank.storage.Location;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.function.Consumer;

/** Finds debit/credits by the references that terminals gave them. Nothing makes one unique, so a duplicate shows. */
public final class References {
    /** One row of the history. */
    public record Found(String reference, int account, int teller, int branch, BigDecimal delta) {}

    private References() {}

    /** Hands over each row whose reference starts with the prefix, in no order. */
    public static void forEach(Location location, String prefix, Consumer<Found> action) throws SQLException {
        if (!prefix.matches("[\\w.:-]*")) throw new IllegalArgumentException("No reference starts with " + prefix);
        try (Snapshot books = Snapshot.of(location)) {
            books.forEach(
                    "select filler, account_id, teller_id, branch_id, delta from history where filler like '" + prefix
                            + "%'",
                    row -> {
                        // LIKE takes _ for any character, and MariaDB's ignores case.
                        String reference = row.getString(1).stripTrailing();
                        if (!reference.startsWith(prefix)) return;
                        action.accept(new Found(
                                reference, row.getInt(2), row.getInt(3), row.getInt(4), row.getBigDecimal(5)));
                    });
        }
    }
}
