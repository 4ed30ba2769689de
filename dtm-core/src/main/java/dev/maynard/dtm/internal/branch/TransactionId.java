package dev.maynard.dtm.internal.branch;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Names a transaction for ever. As text it is {@code LOG-EPOCH-NONCE-SEQUENCE}, all in hex. As bytes:
 *
 * <pre>
 * long[2] log id | long epoch | int nonce | long sequence
 * </pre>
 */
public record TransactionId(Incarnation origin, long sequence) {
    public static final int BYTES = Incarnation.BYTES + Long.BYTES;

    public static TransactionId read(ByteBuffer bytes) {
        return new TransactionId(Incarnation.read(bytes), bytes.getLong());
    }

    public void write(ByteBuffer bytes) {
        origin.write(bytes);
        bytes.putLong(sequence);
    }

    /** The id that has exactly this text, or null. */
    public static @Nullable TransactionId parse(String text) {
        String[] parts = text.split("-", -1);
        if (parts.length != 4 || parts[0].length() != 32) return null;
        try {
            UUID log = new UUID(
                    HexFormat.fromHexDigitsToLong(parts[0], 0, 16), HexFormat.fromHexDigitsToLong(parts[0], 16, 32));
            Incarnation origin =
                    new Incarnation(log, HexFormat.fromHexDigitsToLong(parts[1]), HexFormat.fromHexDigits(parts[2]));
            TransactionId id = new TransactionId(origin, HexFormat.fromHexDigitsToLong(parts[3]));
            return id.toString().equals(text) ? id : null;
        } catch (IllegalArgumentException e) {
            return null;
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TransactionId that && sequence == that.sequence && Objects.equals(origin, that.origin);
    }

    /** From the sequence alone, since each begin and each commit hashes an id. */
    @Override
    public int hashCode() {
        return Long.hashCode(sequence);
    }

    @Override
    public String toString() {
        return String.join(
                "-",
                Incarnation.textOf(origin.log()),
                Long.toHexString(origin.epoch()),
                HexFormat.of().toHexDigits(origin.nonce()),
                Long.toHexString(sequence));
    }
}
