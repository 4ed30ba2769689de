package dev.maynard.log.internal.sql;

import static java.util.stream.Collectors.joining;

import dev.maynard.log.internal.store.Log.RecordVisitor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * One log's rows. A record is a row at its position. A batch that releases records adds one more row, which lists them,
 * at a negative position. So an append is always one insert, and deleting can wait.
 *
 * <pre>
 * body: int CRC-32C of the position and the content | content: the record, or the released positions as longs
 * </pre>
 */
final class RecordTable {
    private static final int CHECKSUM_BYTES = Integer.BYTES;
    private static final int DELETE_ROWS = 1000;
    private static final int PAGE_ROWS = 2000;

    /** Larger rows are fetched one by one, which bounds a page's size. */
    private static final int PAGED_BYTES = 4096;

    /** A row that lists released positions, in rising order. */
    @SuppressWarnings("ArrayRecordComponent") // Never changed.
    record Release(long position, long[] released) {
        boolean lists(long record) {
            return Arrays.binarySearch(released, record) >= 0;
        }
    }

    @SuppressWarnings("ArrayRecordComponent") // Never changed.
    private record Row(long position, byte @Nullable [] body) {}

    private final Database database;
    private final String name;
    private final long key;

    RecordTable(Database database, String name, long key) {
        this.database = database;
        this.name = name;
        this.key = key;
    }

    static byte[] bodyOf(long position, byte[] content) {
        return ByteBuffer.allocate(CHECKSUM_BYTES + content.length)
                .putInt(checksum(position, content))
                .put(content)
                .array();
    }

    static byte[] bodyOf(Release release) {
        ByteBuffer content = ByteBuffer.allocate(Long.BYTES * release.released().length);
        content.asLongBuffer().put(release.released());
        return bodyOf(release.position(), content.array());
    }

    static Release releaseOf(long position, byte[] content) {
        long[] released = new long[content.length / Long.BYTES];
        ByteBuffer.wrap(content).asLongBuffer().get(released);
        return new Release(position, released);
    }

    private static int checksum(long position, byte[] content) {
        CRC32C checksum = new CRC32C();
        checksum.update(ByteBuffer.allocate(Long.BYTES).putLong(position).array());
        checksum.update(content);
        return (int) checksum.getValue();
    }

    private byte[] contentOf(long position, byte[] body) throws IOException {
        if (body.length >= CHECKSUM_BYTES) {
            byte[] content = Arrays.copyOfRange(body, CHECKSUM_BYTES, body.length);
            if (ByteBuffer.wrap(body).getInt() == checksum(position, content)) return content;
        }
        throw new IOException("The log " + name + " at " + database.url + " is corrupt: the row of maynard_store_record"
                + " with log_key " + key + " and pos " + position + " fails its checksum. Do not delete it.");
    }

    byte @Nullable [] read(long position) throws IOException {
        List<byte[]> bodies = database.run(session -> session.query(
                "select body from maynard_store_record where log_key = ? and pos = ?",
                row -> row.getBytes(1),
                key,
                position));
        return bodies.isEmpty() ? null : contentOf(position, bodies.get(0));
    }

    /** Shows the rows from one position up to, but not including, another. */
    void scan(long from, long to, RecordVisitor visitor) throws IOException {
        long next = from;
        while (true) {
            List<Row> page = page(next, to);
            for (Row row : page) {
                byte[] body = row.body();
                byte[] content = body == null ? read(row.position()) : contentOf(row.position(), body);
                if (content != null) visitor.visit(row.position(), content);
                next = row.position() + 1;
            }
            if (page.size() < PAGE_ROWS) return;
        }
    }

    private List<Row> page(long from, long to) throws IOException {
        return database.run(session -> session.query(
                "select pos, case when octet_length(body) <= " + PAGED_BYTES + " then body end"
                        + " from maynard_store_record where log_key = ? and pos >= ? and pos < ?"
                        + " order by log_key, pos limit " + PAGE_ROWS,
                row -> new Row(row.getLong(1), row.getBytes(2)),
                key,
                from,
                to));
    }

    /** Returns how many of them were there. */
    long delete(long[] positions) throws IOException {
        long deleted = 0;
        for (int from = 0; from < positions.length; from += DELETE_ROWS) {
            String list = Arrays.stream(positions, from, Math.min(positions.length, from + DELETE_ROWS))
                    .mapToObj(Long::toString)
                    .collect(joining(","));
            deleted += database.run(session -> session.execute(
                    "delete from maynard_store_record where log_key = " + key + " and pos in (" + list + ")"));
        }
        return deleted;
    }
}
