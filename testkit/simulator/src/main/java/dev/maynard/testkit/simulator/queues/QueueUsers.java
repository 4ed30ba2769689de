package dev.maynard.testkit.simulator.queues;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.queue.internal.engine.Cancellation;
import dev.maynard.queue.internal.engine.Selection;
import dev.maynard.queue.internal.format.BranchName;
import dev.maynard.queue.internal.xa.QueueXaResource;
import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.queues.ModelTransaction.Verdict;
import dev.maynard.testkit.simulator.queues.Standing.Custody;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.HeuristicRollbackException;
import jakarta.transaction.NotSupportedException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;

/**
 * The application, another transaction manager and an operator. Each tells the model what it is about to do, and then
 * what it was promised. A step that meets a fault stops where it is, and leaves the model to be reconciled.
 */
final class QueueUsers {
    private static final List<String> KEYS = List.of("x", "y");
    private static final List<String> NAMES = List.of(Standing.FAST, Standing.SLOW, QueueModel.SET_NAME);
    private static final int MAX_OPEN = 3;

    private final Fate fate;
    private final QueueModel model;
    private final BooleanSupplier disturbed;
    private int made;

    QueueUsers(Fate fate, QueueModel model, BooleanSupplier disturbed) {
        this.fate = fate;
        this.model = model;
        this.disturbed = disturbed;
    }

    void step(QueueNode node) throws XAException {
        List<ModelTransaction> live = model.transactions;
        if (live.isEmpty() || (live.size() < MAX_OPEN && fate.oneIn(6))) begin(node);
        ModelTransaction chosen = fate.oneOf(live);
        int choice = fate.below(12);
        if (choice == 0) {
            operate(node.queues().operations());
        } else if (chosen.verdict == Verdict.PREPARED) {
            if (fate.oneIn(3)) end(node, chosen, !fate.oneIn(3));
        } else if (choice < 4) {
            put(chosen);
        } else if (choice < 8) {
            take(chosen);
        } else if (chosen.global == null && !chosen.isEmpty() && fate.oneIn(2)) {
            prepare(node, chosen);
        } else if (!chosen.isEmpty() || fate.oneIn(4)) {
            end(node, chosen, chosen.takes.isEmpty() ? !fate.oneIn(5) : fate.oneIn(2));
        }
    }

    private void begin(QueueNode node) throws XAException {
        String name = "T" + ++made;
        BranchName branch = new BranchName(7, name.getBytes(UTF_8), new byte[0]);
        QueueXaResource queues = node.resource.newXaResource();
        int kind = fate.below(4);
        Transaction global = null;
        Ledger.Line database = kind > 1 ? node.ledger.connect() : null;
        fate.say(name, "begins", kind == 0 ? "under another manager" : database == null ? "alone" : "with the ledger");
        if (kind == 0) {
            queues.start(branch, XAResource.TMNOFLAGS);
        } else {
            try {
                TransactionManager manager = node.coordinator.transactions();
                manager.begin();
                global = manager.suspend();
                if (kind == 2) global.enlistResource(database);
                global.enlistResource(queues);
                if (kind == 3) global.enlistResource(database);
            } catch (NotSupportedException | SystemException | RollbackException e) {
                throw new IllegalStateException(e);
            }
        }
        model.transactions.add(new ModelTransaction(
                name, queues.associated(), branch, global, database == null ? null : database.row));
    }

    private void put(ModelTransaction transaction) {
        String name = fate.oneOf(NAMES);
        String text = "item" + ++made;
        long delay = fate.oneIn(6) ? 1 + fate.below(3000) : 0;
        Item item = Item.of(text)
                .withKey(fate.oneOf(KEYS))
                .withPriority(fate.below(4))
                .withDelay(Duration.ofMillis(delay));
        if (fate.oneIn(5)) item = item.withTimeToLive(Duration.ofMillis(1 + fate.below(6000)));
        long expiresAt =
                item.timeToLive().map(life -> model.now() + life.toMillis()).orElse(Standing.NEVER);
        for (String queue : QueueModel.membersOf(name)) {
            Standing fresh = new Standing(queue, Custody.NOBODY, 0, model.now() + delay, expiresAt);
            ModelItem copy = new ModelItem(text, item.key().orElseThrow(), item.priority(), fresh, model.highestId);
            model.items.add(copy);
            transaction.puts.add(copy);
        }
        fate.say(transaction, "puts", text, "in", name);
        transaction.unit.put(name, item);
    }

    private void take(ModelTransaction transaction) {
        String name = fate.oneIn(8) ? Standing.ERRORS : fate.oneOf(NAMES);
        Selection selection =
                fate.oneOf(List.of(Selection.BY_PRIORITY, Selection.OLDEST, Selection.byKey(fate.oneOf(KEYS))));
        ModelItem expected = model.choose(name, selection).orElse(null);
        fate.say(transaction, "takes", expected == null ? "nothing" : expected, "from", name);
        if (expected != null) expected.become(expected.standing().delivered());
        Delivery taken = transaction
                .unit
                .take(name, selection, Duration.ZERO, new Cancellation())
                .orElse(null);
        if (expected == null && taken == null) return;
        if (expected == null
                || taken == null
                || taken.id() != expected.id
                || taken.deliveryCount() != expected.standing().deliveries()) {
            fate.violated("A take by " + selection + " gave " + taken + ", or miscounted its deliveries.");
            return;
        }
        transaction.takes.add(expected);
        model.written();
        if (taken.deliveryCount() > 1) fate.count(Event.ITEM_REDELIVERED);
        if (name.equals(Standing.ERRORS) || !fate.oneIn(6)) return;
        fate.say(transaction, "rejects", expected);
        expected.become(expected.standing().with(Custody.REJECTING_CONSUMER));
        taken.reject("no good");
        model.written();
    }

    private void prepare(QueueNode node, ModelTransaction transaction) throws XAException {
        fate.say(transaction, "is asked to prepare");
        transaction.verdict = Verdict.VOTING;
        node.resource.newXaResource().prepare(transaction.branch);
        transaction.verdict = Verdict.PREPARED;
        model.durable();
    }

    /** Never throws: the verdict says what the application was told. */
    void end(QueueNode node, ModelTransaction transaction, boolean commit) {
        fate.say(transaction, commit ? "commits" : "rolls back");
        boolean voted = transaction.verdict == Verdict.PREPARED;
        transaction.verdict = commit ? Verdict.COMMITTED : Verdict.ROLLED_BACK;
        try {
            if (transaction.global != null && commit) transaction.global.commit();
            else if (transaction.global != null) transaction.global.rollback();
            else if (commit) node.resource.newXaResource().commit(transaction.branch, !voted);
            else node.resource.newXaResource().rollback(transaction.branch);
        } catch (RollbackException e) {
            transaction.verdict = Verdict.ROLLED_BACK;
        } catch (XAException | SystemException e) {
            boolean rolledBack = e instanceof XAException xa && xa.errorCode == XAException.XA_RBROLLBACK;
            if (commit && !voted) transaction.verdict = rolledBack ? Verdict.ROLLED_BACK : Verdict.UNKNOWN;
            if (!disturbed.getAsBoolean()) fate.violated(transaction + " could not end: " + e);
        } catch (HeuristicMixedException | HeuristicRollbackException e) {
            fate.violated(transaction + " is reported as heuristic: " + e);
        }
        fate.say(transaction, "is told:", transaction.verdict);
        fate.count(
                switch (transaction.verdict) {
                    case COMMITTED -> Event.TOLD_COMMITTED;
                    case ROLLED_BACK -> Event.TOLD_ROLLED_BACK;
                    default -> Event.TOLD_UNKNOWN;
                });
        if (disturbed.getAsBoolean()) return;
        model.end(transaction);
        // The only way to learn the new items' ids, by which the model orders them.
        if (!transaction.puts.isEmpty()) model.check(node.browse());
    }

    private void operate(QueueOperations operator) {
        String queue = fate.oneOf(List.of(Standing.FAST, Standing.SLOW, Standing.ERRORS));
        List<ModelItem> free = model.itemsIn(queue).stream()
                .filter(item -> !item.standing().isTaken())
                .toList();
        if (free.isEmpty()) return;
        if (fate.oneIn(5)) {
            fate.say("an operator purges", queue);
            free.forEach(item -> item.become(Standing.ABSENT));
            if (operator.purge(queue) != free.size()) fate.violated("The purge miscounted.");
            fate.count(Event.ITEM_PURGED);
        } else if (queue.equals(Standing.ERRORS) && fate.oneIn(2)) {
            fate.say("an operator moves the failed items back");
            for (ModelItem item : free) {
                if (item.standing().custody() != Custody.NOBODY) continue;
                item.become(Standing.arrivedIn(item.fresh.queue()));
                fate.count(Event.ITEM_MOVED_BACK);
            }
            operator.moveBack(queue);
        } else {
            ModelItem item = fate.oneOf(free);
            boolean hold = item.standing().custody() == Custody.NOBODY;
            fate.say("an operator", hold ? "holds" : "releases", item);
            item.become(item.standing().with(hold ? Custody.OPERATOR : Custody.NOBODY));
            if (hold) operator.hold(queue, item.id);
            else operator.release(queue, item.id);
        }
        model.durable();
        model.expire();
    }
}
