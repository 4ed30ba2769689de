package dev.maynard.testkit.simulator.resources;

import javax.transaction.xa.Xid;

/** An Xid as a driver's scan makes it: a new object, which equals no other. */
final class PlainXid implements Xid {
    private final int formatId;
    private final byte[] global;
    private final byte[] qualifier;

    PlainXid(int formatId, byte[] global, byte[] qualifier) {
        this.formatId = formatId;
        this.global = global;
        this.qualifier = qualifier;
    }

    static Xid copyOf(Xid xid) {
        return new PlainXid(xid.getFormatId(), xid.getGlobalTransactionId(), xid.getBranchQualifier());
    }

    @Override
    public int getFormatId() {
        return formatId;
    }

    @Override
    public byte[] getGlobalTransactionId() {
        return global.clone();
    }

    @Override
    public byte[] getBranchQualifier() {
        return qualifier.clone();
    }
}
