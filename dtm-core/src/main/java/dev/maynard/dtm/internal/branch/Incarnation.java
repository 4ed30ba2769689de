package dev.maynard.dtm.internal.branch;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.UUID;

/**
 * One opening of one log.
 *
 * @param nonce random. It tells apart copies of a log, such as one baked into a container image, which would otherwise
 *     issue the same ids and roll back each other's branches.
 */
public record Incarnation(UUID log, long epoch, int nonce) {
    static final int BYTES = 28;

    static Incarnation read(ByteBuffer bytes) {
        return new Incarnation(new UUID(bytes.getLong(), bytes.getLong()), bytes.getLong(), bytes.getInt());
    }

    void write(ByteBuffer bytes) {
        bytes.putLong(log.getMostSignificantBits()).putLong(log.getLeastSignificantBits());
        bytes.putLong(epoch).putInt(nonce);
    }

    /** A log's id as it stands at the start of each of its transaction ids. */
    public static String textOf(UUID log) {
        HexFormat hex = HexFormat.of();
        return hex.toHexDigits(log.getMostSignificantBits()).concat(hex.toHexDigits(log.getLeastSignificantBits()));
    }
}
