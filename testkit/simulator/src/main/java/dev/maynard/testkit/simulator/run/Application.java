package dev.maynard.testkit.simulator.run;

import static java.util.Objects.requireNonNull;

import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.resources.Estate;
import dev.maynard.testkit.simulator.truth.Deal;
import jakarta.transaction.InvalidTransactionException;
import jakarta.transaction.NotSupportedException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Begins and completes transactions, several at a time, and remembers every one across the node's deaths. */
final class Application {
    private static final int MAX_OPEN = 3;

    private final Fate fate;
    private final Estate estate;
    private final Map<String, Deal> deals = new LinkedHashMap<>();
    private final List<Request> open = new ArrayList<>();
    private final List<Request> unaudited = new ArrayList<>();

    Application(Fate fate, Estate estate) {
        this.fate = fate;
        this.estate = estate;
    }

    /** Begins a transaction, completes one, or does both. */
    void step(Node node) {
        open.removeIf(request -> !request.node.isAlive());
        if (open.isEmpty() || (open.size() < MAX_OPEN && fate.oneIn(2))) {
            begin(node);
            if (fate.oneIn(3)) return;
        }
        if (!open.isEmpty()) complete(open.remove(fate.below(open.size())));
    }

    void completeAll() {
        while (!open.isEmpty()) complete(open.remove(0));
        audit();
    }

    private void begin(Node node) {
        TransactionManager manager = node.engine.transactions();
        try {
            Transaction interrupted = manager.suspend();
            manager.setTransactionTimeout(fate.oneIn(6) ? 1 : 0);
            manager.begin();
            Transaction transaction = manager.suspend();
            manager.resume(interrupted);

            String id = transaction.toString();
            Deal deal = new Deal(fate, deals.size() + 1);
            if (deals.put(id, deal) != null) fate.violated("The id " + id + " was given out twice.");
            fate.say(deal, "begins as", id);
            TransactionId parsed = requireNonNull(TransactionId.parse(id));
            estate.admitStrangerLike(parsed);
            Request request =
                    new Request(fate, node, deal, transaction, parsed.origin().epoch());
            request.work();
            open.add(request);
        } catch (NotSupportedException | InvalidTransactionException | RollbackException | SystemException e) {
            fate.violated("A transaction could not begin: " + e);
        }
    }

    private void complete(Request request) {
        if (!request.node.isAlive()) return;
        try {
            request.complete();
        } catch (SystemException e) {
            fate.violated("A transaction ended in a way that says nothing of its outcome: " + e);
        }
        unaudited.add(request);
    }

    /** Checks the transactions that have completed. Call it when no resource call is under way. */
    void audit() {
        unaudited.forEach(Request::audit);
        unaudited.clear();
    }

    Deal deal(String id) {
        return requireNonNull(deals.get(id), () -> "No transaction ever had the id " + id);
    }

    Collection<Deal> deals() {
        return deals.values();
    }
}
