package dev.maynard.queue.internal.format;

import java.util.Arrays;
import java.util.HexFormat;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/** Any transaction manager's {@link Xid}, as a value. */
public final class BranchName implements Xid {
    private final int format;
    private final byte[] transaction;
    private final byte[] qualifier;

    public BranchName(int format, byte[] transaction, byte[] qualifier) {
        if (transaction.length > MAXGTRIDSIZE || qualifier.length > MAXBQUALSIZE) {
            throw new IllegalArgumentException("Each part of an Xid may have at most " + MAXGTRIDSIZE + " bytes.");
        }
        this.format = format;
        this.transaction = transaction.clone();
        this.qualifier = qualifier.clone();
    }

    public static BranchName of(Xid xid) {
        if (xid instanceof BranchName name) return name;
        byte[] qualifier = xid.getBranchQualifier();
        return new BranchName(
                xid.getFormatId(), xid.getGlobalTransactionId(), qualifier == null ? new byte[0] : qualifier);
    }

    @Override
    public int getFormatId() {
        return format;
    }

    @Override
    public byte[] getGlobalTransactionId() {
        return transaction.clone();
    }

    @Override
    public byte[] getBranchQualifier() {
        return qualifier.clone();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BranchName that
                && format == that.format
                && Arrays.equals(transaction, that.transaction)
                && Arrays.equals(qualifier, that.qualifier);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(transaction) + Arrays.hashCode(qualifier);
    }

    @Override
    public String toString() {
        return format + ":" + HexFormat.of().formatHex(transaction) + ":"
                + HexFormat.of().formatHex(qualifier);
    }
}
