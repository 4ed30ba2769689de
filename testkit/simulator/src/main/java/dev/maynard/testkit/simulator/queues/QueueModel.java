package dev.maynard.testkit.simulator.queues;

import dev.maynard.queue.internal.engine.Selection;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.item.QueuedItem.State;
import dev.maynard.queue.operations.QueueSet;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.queues.ModelTransaction.Verdict;
import dev.maynard.testkit.simulator.queues.Standing.Sight;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What the queues should hold: a list of items, searched from end to end. */
final class QueueModel {
    static final String SET_NAME = "both";
    static final QueueSet SET = new QueueSet(Map.of(Standing.FAST, 2, Standing.SLOW, 1), 2, 1);

    final List<ModelItem> items = new ArrayList<>();

    /** Those that have not ended, or whose end met a fault. */
    final List<ModelTransaction> transactions = new ArrayList<>();

    private final Fate fate;
    long highestId;

    QueueModel(Fate fate) {
        this.fate = fate;
    }

    long now() {
        return fate.nanos() / 1_000_000;
    }

    static List<String> membersOf(String name) {
        return name.equals(SET_NAME) ? List.copyOf(SET.members().keySet()) : List.of(name);
    }

    List<ModelItem> itemsIn(String queue) {
        return items.stream()
                .filter(item -> item.standing().queue().equals(queue))
                .toList();
    }

    /** The item that a take should get. */
    Optional<ModelItem> choose(String name, Selection selection) {
        Comparator<ModelItem> byScore = Comparator.comparingInt(item -> {
            if (!selection.byPriority()) return 0;
            int queuePriority = name.equals(SET_NAME)
                    ? SET.members().getOrDefault(item.standing().queue(), 0)
                    : 0;
            return SET.queueWeight() * queuePriority + SET.itemWeight() * item.priority;
        });
        return membersOf(name).stream()
                .flatMap(queue -> itemsIn(queue).stream())
                .filter(item -> item.standing().state(now()) == State.READY)
                .filter(item -> selection.key() == null || item.key.equals(selection.key()))
                .min(byScore.reversed().thenComparingLong(item -> item.id));
    }

    void expire() {
        for (ModelItem item : items) {
            Standing next = item.standing().at(now());
            if (!next.equals(item.standing())) fate.count(Event.ITEM_EXPIRED);
            item.become(next);
        }
    }

    /** The queues have answered a call that must outlast the process. */
    void written() {
        items.forEach(ModelItem::written);
    }

    /** The queues have answered a call that must outlast the machine. */
    void durable() {
        items.forEach(ModelItem::durable);
        for (ModelTransaction transaction : transactions) {
            if (transaction.verdict == Verdict.OPEN && transaction.puts.size() >= QueueNode.PUTS_WRITTEN_EARLY) {
                fate.count(Event.EARLY_PUTS_SYNCED);
            }
        }
    }

    /** A transaction has ended with no fault. */
    void end(ModelTransaction ended) {
        boolean committed = ended.verdict == Verdict.COMMITTED;
        transactions.remove(ended);
        for (ModelItem put : ended.puts) put.become(committed ? put.fresh : Standing.ABSENT);
        for (ModelItem taken : ended.takes) {
            Standing before = taken.standing();
            taken.become(committed ? before.afterCommit() : before.givenBack());
            if (taken.standing().equals(Standing.arrivedIn(Standing.ERRORS)))
                fate.count(Event.ITEM_SENT_TO_ERROR_QUEUE);
        }
        if (committed && !ended.isEmpty()) durable();
        else if (!ended.takes.isEmpty()) written();
        expire();
    }

    /** With no fault since the last check, the queues must show exactly the model. */
    void check(Map<String, QueuedItem> shown) {
        Set<String> strangers = new TreeSet<>(shown.keySet());
        for (ModelItem item : items) {
            strangers.remove(item.toString());
            Sight expected = item.standing().sight(now());
            Sight actual = sightOf(item, shown);
            if (!actual.equals(expected)) fate.violated(item + " should be " + expected + ", and is " + actual + ".");
            QueuedItem real = shown.get(item.toString());
            if (real == null) continue;
            if (item.id == 0 ? real.id() <= item.idFloor : real.id() != item.id) {
                fate.violated(item + " has id " + real.id() + ", which has changed or is out of order.");
            }
            item.id = real.id();
            highestId = Math.max(highestId, item.id);
        }
        if (!strangers.isEmpty()) fate.violated("Nobody put " + strangers + ".");
    }

    /** After faults and their recovery, finds the one allowed state that the queues show, and goes on from there. */
    void reconcile(Map<String, QueuedItem> shown, boolean cacheKept) {
        Map<ModelItem, List<Standing>> allowed = new LinkedHashMap<>();
        for (ModelItem item : items) allowed.put(item, ifRolledBack(item, cacheKept));
        for (ModelTransaction transaction : transactions) {
            if (transaction.verdict == Verdict.PREPARED) {
                for (ModelItem taken : transaction.takes) allowed.put(taken, List.of(taken.standing()));
            } else if (hasCommitted(transaction, shown)) {
                ifCommitted(transaction).forEach((item, standing) -> allowed.put(item, List.of(standing)));
            }
        }
        transactions.removeIf(transaction -> transaction.verdict != Verdict.PREPARED);
        allowed.forEach((item, standings) -> {
            Sight actual = sightOf(item, shown);
            Standing found = null;
            for (Standing standing : standings) {
                if (standing.sight(now()).equals(actual) && sameExpiry(standing, shown.get(item.toString())))
                    found = standing;
            }
            if (found == null) {
                fate.violated(item + " is " + actual + ", and should be one of "
                        + standings.stream()
                                .map(standing -> standing.sight(now()))
                                .toList() + ".");
                return;
            }
            if (cacheKept && item.standing().isTaken() && found.deliveries() > 0 && !found.isTaken()) {
                fate.count(Event.DELIVERY_COUNTED_ACROSS_KILL);
            }
            item.settleOn(found);
        });
        check(shown);
    }

    private static boolean sameExpiry(Standing standing, @Nullable QueuedItem real) {
        return real == null
                || real.expiresAt().map(Instant::toEpochMilli).orElse(Standing.NEVER) == standing.expiresAt();
    }

    private boolean hasCommitted(ModelTransaction transaction, Map<String, QueuedItem> shown) {
        Verdict told = transaction.verdict;
        if (transaction.row != null) {
            boolean committed = transaction.row.isCommitted();
            if (told != Verdict.UNKNOWN && committed != (told == Verdict.COMMITTED)) {
                fate.violated(transaction + " was reported as " + told + ", and its database says otherwise.");
            }
            return committed;
        }
        if (told != Verdict.UNKNOWN) return told == Verdict.COMMITTED;
        return ifCommitted(transaction).entrySet().stream()
                .allMatch(change -> change.getValue().sight(now()).equals(sightOf(change.getKey(), shown)));
    }

    private Map<ModelItem, Standing> ifCommitted(ModelTransaction transaction) {
        Map<ModelItem, Standing> after = new LinkedHashMap<>();
        for (ModelItem put : transaction.puts) after.put(put, put.fresh.at(now()));
        for (ModelItem taken : transaction.takes)
            after.put(taken, taken.standing().afterCommit());
        return after;
    }

    private List<Standing> ifRolledBack(ModelItem item, boolean cacheKept) {
        return item.remains(cacheKept).stream()
                .map(standing -> standing.givenBack().at(now()))
                .toList();
    }

    private static Sight sightOf(ModelItem item, Map<String, QueuedItem> shown) {
        QueuedItem real = shown.get(item.toString());
        return real == null ? Sight.NONE : new Sight(real.queue(), real.state(), real.deliveryCount());
    }
}
