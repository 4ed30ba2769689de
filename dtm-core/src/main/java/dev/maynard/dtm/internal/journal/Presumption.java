package dev.maynard.dtm.internal.journal;

import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import java.util.Set;

/** What it means that a transaction is not live, and has no record in the log. */
public sealed interface Presumption {
    /** Nothing: another log made it, or another copy of this one. */
    record Foreign() implements Presumption {}

    /** It aborted, unless one of these last resources holds its marker. */
    record Aborted(Set<Site> unlessMarkedIn) implements Presumption {}

    /** Its record may have been lost to corruption. Only an operator can decide. */
    record Unknowable() implements Presumption {}

    /** An operator has decided. */
    record Forced(Decision decision) implements Presumption {}
}
