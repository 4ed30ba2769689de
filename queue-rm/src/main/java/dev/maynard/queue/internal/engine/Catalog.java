package dev.maynard.queue.internal.engine;

import dev.maynard.log.internal.store.Change;
import dev.maynard.queue.internal.format.QueueCodec;
import dev.maynard.queue.internal.format.QueueRecord.QueueDefinition;
import dev.maynard.queue.internal.format.QueueRecord.SetDefinition;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueueException.Reason;
import dev.maynard.queue.operations.QueueSet;
import dev.maynard.queue.operations.QueueSettings;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The queues and sets by name, and where a put to each goes. The lock guards it, and its changes are lazy. */
final class Catalog {
    /** The most queues and sets together. */
    static final int MAX_NAMES = 10_000;

    private final QueueLog log;
    private final QueueSettings defaults;
    private final Map<String, LiveQueue> queues = new HashMap<>();
    private final Map<String, StoredSet> sets = new HashMap<>();

    private record StoredSet(QueueSet set, long position) {}

    Catalog(QueueLog log, QueueSettings defaults) {
        this.log = log;
        this.defaults = defaults;
    }

    QueueSettings defaults() {
        return defaults;
    }

    Collection<LiveQueue> queues() {
        return queues.values();
    }

    Map<String, QueueSet> sets() {
        Map<String, QueueSet> all = new TreeMap<>();
        sets.forEach((name, stored) -> all.put(name, stored.set()));
        return Collections.unmodifiableMap(all);
    }

    @Nullable
    LiveQueue find(String name) {
        return queues.get(name);
    }

    @Nullable
    QueueSet findSet(String name) {
        StoredSet stored = sets.get(name);
        return stored == null ? null : stored.set();
    }

    LiveQueue existing(String name) {
        LiveQueue queue = queues.get(name);
        if (queue != null) return queue;
        requireNoSet(name);
        throw new QueueException(Reason.NOT_FOUND, "There is no queue named '" + name + "'.");
    }

    /** The queue of this name, made if need be. */
    LiveQueue ensure(String name) {
        LiveQueue queue = queues.get(name);
        if (queue != null) return queue;
        requireNoSet(name);
        requireRoomFor(1, name);
        return make(name);
    }

    /** Where a queue's failed items go. No limit may stand in their way. */
    LiveQueue errorQueueOf(LiveQueue queue) {
        String name = queue.settings.errorQueue();
        LiveQueue errors = queues.get(name);
        if (errors != null) return errors;
        // Only new defaults, at a restart, can name a set.
        return sets.containsKey(name) ? queue : make(name);
    }

    private LiveQueue make(String name) {
        LiveQueue queue = new LiveQueue(name, defaults);
        define(queue, queue.definition);
        return queue;
    }

    /** The queues behind a name: a set's members, or the queue itself. */
    List<LiveQueue> behind(String name) {
        QueueSet set = findSet(name);
        if (set == null) return List.of(ensure(name));
        return set.members().keySet().stream().map(this::ensure).toList();
    }

    /** The queue at the end of a queue's redirects, if each on the way accepts puts. */
    LiveQueue destinationOf(LiveQueue first) {
        for (LiveQueue queue = first; ; ) {
            if (queue.definition.insertionStopped()) {
                throw new QueueException(
                        Reason.STOPPED, "An operator has stopped insertion into queue '" + queue.name + "'.");
            }
            String next = queue.definition.redirect();
            if (next == null) return queue;
            queue = ensure(next);
        }
    }

    void define(LiveQueue queue, QueueDefinition definition) {
        restore(queue, definition, replace(queue.position, QueueCodec.encode(definition)));
    }

    void restore(LiveQueue queue, QueueDefinition definition, long position) {
        QueueSettings own = definition.settings();
        queue.definition = definition;
        queue.position = position;
        queue.settings = own == null ? defaults : own;
        queues.put(queue.name, queue);
    }

    void configure(String name, QueueSettings settings) {
        if (sets.containsKey(settings.errorQueue())) {
            throw conflict("'" + settings.errorQueue() + "' is a set, and an error queue must be a queue.");
        }
        LiveQueue queue = ensure(name);
        define(queue, queue.definition.withSettings(settings));
    }

    void redirect(String name, String target) {
        LiveQueue queue = existing(name);
        for (String next = target;
                next != null;
                next = existing(next).definition.redirect()) {
            if (next.equals(name)) {
                throw conflict("Redirecting queue '" + name + "' to '" + target + "' would make a cycle.");
            }
        }
        define(queue, queue.definition.withRedirect(target));
    }

    void defineSet(String name, QueueSet set) {
        if (queues.containsKey(name)) {
            throw conflict("'" + name + "' is a queue. Delete it, or give the set another name.");
        }
        if (name.equals(defaults.errorQueue())
                || queues().stream().anyMatch(queue -> name.equals(queue.settings.errorQueue()))) {
            throw conflict("'" + name + "' is the name of an error queue. Give the set another.");
        }
        StoredSet old = sets.get(name);
        int added = old == null ? 1 : 0;
        for (String member : set.members().keySet()) {
            if (member.equals(name) || sets.containsKey(member)) {
                throw conflict("'" + member + "' is a set, and the members of set '" + name + "' must be queues.");
            }
            if (!queues.containsKey(member)) added++;
        }
        requireRoomFor(added, name);
        set.members().keySet().forEach(this::ensure);
        SetDefinition definition = new SetDefinition(name, set);
        restore(definition, replace(old == null ? 0 : old.position(), QueueCodec.encode(definition)));
    }

    void restore(SetDefinition definition, long position) {
        sets.put(definition.name(), new StoredSet(definition.set(), position));
    }

    void delete(String name) {
        StoredSet set = sets.get(name);
        if (set != null) {
            log.appendLazily(Change.release(set.position()));
            sets.remove(name);
            return;
        }
        LiveQueue queue = existing(name);
        String obstacle = obstacleToDeleting(queue);
        if (obstacle != null) throw conflict("Queue '" + name + "' cannot be deleted: " + obstacle);
        log.appendLazily(Change.release(queue.position));
        queues.remove(name);
    }

    private @Nullable String obstacleToDeleting(LiveQueue queue) {
        if (queue.depth() > 0) return "it is not empty. Purge it first.";
        if (queue.reserved > 0) return "a transaction that has not ended has put items in it.";
        for (Map.Entry<String, QueueSet> set : sets().entrySet()) {
            if (set.getValue().members().containsKey(queue.name)) return "it is in set '" + set.getKey() + "'.";
        }
        for (LiveQueue other : queues()) {
            if (queue.name.equals(other.definition.redirect())) return "'" + other.name + "' is redirected to it.";
        }
        return queue.waiters.isEmpty() ? null : "a consumer is waiting on it.";
    }

    private long replace(long oldPosition, byte[] record) {
        return log.appendLazily(oldPosition == 0 ? Change.add(record) : Change.of(List.of(record), oldPosition));
    }

    private void requireNoSet(String name) {
        if (sets.containsKey(name)) throw conflict("'" + name + "' is a set. Name one of its member queues.");
    }

    private void requireRoomFor(int added, String name) {
        if (added == 0 || queues.size() + sets.size() + added <= MAX_NAMES) return;
        throw new QueueException(
                Reason.FULL,
                "'" + name + "' cannot be made: there may be at most " + MAX_NAMES
                        + " queues and sets. Delete some, or tell items apart by their keys.");
    }

    static QueueException conflict(String message) {
        return new QueueException(Reason.CONFLICT, message);
    }
}
