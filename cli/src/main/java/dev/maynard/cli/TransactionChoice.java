package dev.maynard.cli;

import dev.maynard.cli.internal.node.Node;
import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import dev.maynard.cli.internal.xid.SpelledXid;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.operations.TransactionReport;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import picocli.CommandLine.Parameters;

/** The argument that names a transaction, and the search for the one that it means. */
final class TransactionChoice {
    private static final int MAX_LENGTH = 1000;
    private static final int MAX_CANDIDATES_SHOWN = 5;

    @Parameters(
            paramLabel = "ID",
            description = "A transaction's id, a unique start or end of one, a gid from pg_prepared_xacts, or an xid"
                    + " from XA RECOVER.")
    String text = "";

    /**
     * The transaction that was found.
     *
     * @param abbreviated whether only a part of its id was given, which could match another one on another day
     */
    record Found(TransactionReport transaction, boolean abbreviated) {}

    Found findOn(Node node) {
        String given = text.strip();
        if (given.isEmpty() || given.length() > MAX_LENGTH) {
            throw new Failure(Kind.USAGE, "ID must have 1 to " + MAX_LENGTH + " characters.");
        }
        String lower = given.toLowerCase(Locale.ROOT);
        // A whole id is never taken as a prefix: once transaction 1 is over, its id is the start of transaction 1a's.
        Optional<String> whole = TransactionId.parse(lower) != null
                ? Optional.of(lower)
                : SpelledXid.parse(given).map(SpelledXid::transactionId);
        if (whole.isPresent()) {
            return new Found(node.transaction(whole.get()).orElseThrow(() -> missing(whole.get(), node)), false);
        }
        List<TransactionReport> listed = node.transactions();
        List<TransactionReport> exact = matching(listed, each -> each.id().equals(lower) || hasData(each, lower));
        List<TransactionReport> matches = exact.isEmpty()
                ? matching(
                        listed, each -> each.id().startsWith(lower) || each.id().endsWith(lower))
                : exact;
        if (matches.isEmpty()) throw missing(given, node);
        if (matches.size() > 1) throw ambiguous(given, matches);
        return new Found(matches.get(0), exact.isEmpty());
    }

    private static List<TransactionReport> matching(List<TransactionReport> all, Predicate<TransactionReport> test) {
        return all.stream().filter(test).toList();
    }

    /** The data column of XA RECOVER, in hex, joins a branch's two ids and leaves out its format. */
    private static boolean hasData(TransactionReport transaction, String data) {
        return data.startsWith("0x")
                && transaction.branches().stream()
                        .map(branch ->
                                branch.xid().replaceFirst("^[^:]*:", "0x").replace(":", ""))
                        .anyMatch(data::equals);
    }

    private static Failure missing(String id, Node node) {
        String advice = node.isRunning()
                ? "It may be over, or on a resource that this node has not scanned: see 'maynard status'."
                : String.join(" ", node.caveats());
        return new Failure(Kind.NOT_FOUND, "No unfinished transaction matches '" + id + "'. " + advice);
    }

    private static Failure ambiguous(String given, List<TransactionReport> matches) {
        String some = matches.stream()
                .limit(MAX_CANDIDATES_SHOWN)
                .map(TransactionReport::id)
                .collect(Collectors.joining(", ", "", matches.size() > MAX_CANDIDATES_SHOWN ? " and more" : ""));
        return new Failure(
                Kind.USAGE,
                "'" + given + "' matches " + matches.size() + " transactions: " + some + ". Give more of the id.");
    }
}
