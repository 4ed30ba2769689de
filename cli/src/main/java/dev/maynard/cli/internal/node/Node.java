package dev.maynard.cli.internal.node;

import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.dtm.operations.TransactionReport;
import java.util.List;
import java.util.Optional;

/**
 * A node, stopped or running, as the subcommands see it. It holds nothing between calls, so a question that waits for
 * its answer never keeps a node from starting. Each method throws a {@code Failure} when it cannot be done.
 */
public interface Node {
    boolean isRunning();

    /** Why any answer may be incomplete, if it may. */
    List<String> warnings();

    /** The warnings, and then the kinds of transaction that this view never shows. */
    List<String> caveats();

    NodeStatus status();

    /** The transactions that are not over, oldest first. */
    List<TransactionReport> transactions();

    /** The transaction that has exactly this id. A stopped node may know something of one that it cannot list. */
    Optional<TransactionReport> transaction(String id);

    List<AuditRecord> auditTrail();

    /** Records an order about a transaction. */
    AuditRecord act(AuditRecord.Action action, String id, String reason);
}
