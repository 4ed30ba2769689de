package dev.maynard.dtm.internal.journal;

/** Whether another node may have finished a transaction's branches behind our back. */
public enum Custody {
    SOLE,
    /** The log was ours when the transaction began, and has been taken since. */
    LOST,
    /** The store cannot say just now. */
    UNKNOWN
}
