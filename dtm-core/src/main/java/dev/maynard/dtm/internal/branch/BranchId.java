package dev.maynard.dtm.internal.branch;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/**
 * A branch's Xid. It holds no node or resource name, so those may be long, repeated or changed.
 *
 * <pre>
 * format id: "MYND" | global id: byte version, then the transaction id | qualifier: int branch number
 * </pre>
 */
public record BranchId(TransactionId transaction, int number) implements Xid {
    private static final int FORMAT_ID = 0x4D594E44;
    private static final byte VERSION = 1;

    /** The branch that a resource means by an Xid, or null if Maynard did not make it. */
    public static @Nullable BranchId parse(Xid xid) {
        if (xid.getFormatId() != FORMAT_ID) return null;
        byte[] global = xid.getGlobalTransactionId();
        byte[] qualifier = xid.getBranchQualifier();
        if (global == null || global.length != 1 + TransactionId.BYTES || global[0] != VERSION) return null;
        if (qualifier == null || qualifier.length != Integer.BYTES) return null;
        return new BranchId(
                TransactionId.read(ByteBuffer.wrap(global).position(1)),
                ByteBuffer.wrap(qualifier).getInt());
    }

    /** Any Xid as text: the format id, the global id and the qualifier. */
    public static String textOf(Xid xid) {
        return globalTextOf(xid) + ":" + hex(xid.getBranchQualifier());
    }

    /** The id of any Xid's transaction, as an operator sees it. */
    public static String transactionTextOf(Xid xid) {
        BranchId branch = parse(xid);
        return branch == null ? globalTextOf(xid) : branch.transaction.toString();
    }

    private static String globalTextOf(Xid xid) {
        return xid.getFormatId() + ":" + hex(xid.getGlobalTransactionId());
    }

    private static String hex(byte @Nullable [] bytes) {
        return bytes == null ? "" : HexFormat.of().formatHex(bytes);
    }

    @Override
    public int getFormatId() {
        return FORMAT_ID;
    }

    @Override
    public byte[] getGlobalTransactionId() {
        ByteBuffer bytes = ByteBuffer.allocate(1 + TransactionId.BYTES).put(VERSION);
        transaction.write(bytes);
        return bytes.array();
    }

    @Override
    public byte[] getBranchQualifier() {
        return ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BranchId that && number == that.number && transaction.equals(that.transaction);
    }

    @Override
    public int hashCode() {
        return 31 * transaction.hashCode() + number;
    }

    @Override
    public String toString() {
        return transaction + "/" + number;
    }
}
