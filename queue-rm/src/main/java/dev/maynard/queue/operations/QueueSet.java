package dev.maynard.queue.operations;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * Queues that look like one. A put goes to every member. A take gives the item with the highest score, and of equals
 * the oldest:
 *
 * <pre>score = queueWeight * the member's priority + itemWeight * the item's priority</pre>
 *
 * @param members each member queue's name, and its priority; 1 to 100 of them. All numbers are from 0 to 1,000,000.
 */
public record QueueSet(Map<String, Integer> members, int queueWeight, int itemWeight) {
    private static final int MAX_MEMBERS = 100;
    private static final int MAX_NUMBER = 1_000_000;

    public QueueSet {
        if (members.isEmpty() || members.size() > MAX_MEMBERS) {
            throw new IllegalArgumentException(
                    "A queue set must have 1 to " + MAX_MEMBERS + " members, and has " + members.size() + ".");
        }
        members = Collections.unmodifiableMap(new TreeMap<>(members));
        members.values().forEach(priority -> check("member priority", priority));
        check("queueWeight", queueWeight);
        check("itemWeight", itemWeight);
    }

    /** A set in which the queue's and the item's priority weigh the same. */
    public static QueueSet of(Map<String, Integer> members) {
        return new QueueSet(members, 1, 1);
    }

    public QueueSet withWeights(int queueWeight, int itemWeight) {
        return new QueueSet(members, queueWeight, itemWeight);
    }

    /** Adds a member, or changes its priority. */
    public QueueSet withMember(String queue, int priority) {
        Map<String, Integer> changed = new TreeMap<>(members);
        changed.put(queue, priority);
        return new QueueSet(changed, queueWeight, itemWeight);
    }

    private static void check(String what, int value) {
        if (value >= 0 && value <= MAX_NUMBER) return;
        throw new IllegalArgumentException(
                "A queue set's " + what + " must be from 0 to " + MAX_NUMBER + ", and is " + value + ".");
    }
}
