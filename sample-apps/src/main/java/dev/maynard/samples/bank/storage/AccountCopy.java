package dev.maynard.samples.bank.storage;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.maynard.samples.bank.books.Chart;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;
import org.postgresql.util.ByteConverter;

/** Sends a TPC-A bank's accounts to PostgreSQL in COPY's binary form, which the server need not parse. */
final class AccountCopy {
    /** The signature, no flags, and no extension. */
    private static final byte[] HEADER = "PGCOPY\n\377\r\n\0\0\0\0\0\0\0\0\0".getBytes(StandardCharsets.ISO_8859_1);

    private static final byte[] TRAILER = {-1, -1};
    private static final int ROWS_PER_MESSAGE = 500;
    private static final int MAX_ROW_BYTES = 128;

    private AccountCopy() {}

    /** Frozen rows are written once. Others would all be written again by the first reader, during the measurement. */
    static void send(Connection connection, Chart chart, int[] branches, Runnable afterBranch) throws SQLException {
        CopyIn copy = connection
                .unwrap(PGConnection.class)
                .getCopyAPI()
                .copyIn("copy account from stdin (format binary, freeze)");
        byte[] balance = ByteConverter.numeric(Chart.OPENING_BALANCE);
        byte[] filler = Table.ACCOUNT.filler().getBytes(US_ASCII);
        ByteBuffer rows = ByteBuffer.allocate(ROWS_PER_MESSAGE * MAX_ROW_BYTES).put(HEADER);
        try {
            for (int branch : branches) {
                int last = Table.ACCOUNT.lastId(chart, branch);
                for (int id = Table.ACCOUNT.firstId(chart, branch); id <= last; id++) {
                    rows.putShort((short) 4);
                    rows.putInt(Integer.BYTES).putInt(id);
                    rows.putInt(Integer.BYTES).putInt(branch);
                    rows.putInt(balance.length).put(balance);
                    rows.putInt(filler.length).put(filler);
                    if (rows.remaining() < MAX_ROW_BYTES + TRAILER.length) flush(rows, copy);
                }
                afterBranch.run();
            }
            flush(rows.put(TRAILER), copy);
            copy.endCopy();
        } catch (RuntimeException e) {
            copy.cancelCopy();
            throw e;
        }
    }

    private static void flush(ByteBuffer rows, CopyIn copy) throws SQLException {
        copy.writeToCopy(rows.array(), rows.arrayOffset(), rows.position());
        rows.clear();
    }
}
