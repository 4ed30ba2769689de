package dev.maynard.spring.endpoint;

import dev.maynard.dtm.operations.AuditRecord;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.queue.operations.QueueSet;
import dev.maynard.queue.operations.QueueSettings;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * An operator's order about a queue or a set. Actuator takes only flat requests, so {@code settings} and {@code
 * members} are text, with one {@code name=value} on each line.
 */
record QueueOrder(
        Action action,
        String queue,
        @Nullable String item,
        @Nullable String target,
        @Nullable String settings,
        @Nullable String members,
        @Nullable String reason) {

    private static final int MAX_FIELD_LENGTH = 50_000;

    enum Action {
        CREATE,
        CONFIGURE,
        PURGE,
        DELETE,
        HOLD,
        RELEASE,
        STOP_INSERTION,
        START_INSERTION,
        STOP_REMOVAL,
        START_REMOVAL,
        REDIRECT,
        END_REDIRECT,
        MOVE_BACK,
        DEFINE_SET;

        static Action named(@Nullable String name) {
            for (Action action : values()) {
                if (action.name().equals(name)) return action;
            }
            throw new IllegalArgumentException("The \"action\" must be one of " + Arrays.toString(values()) + ".");
        }
    }

    QueueOrder {
        // A PURGE that names an item must not be taken for a purge of everything.
        onlyWith(action, "item", item, Action.HOLD, Action.RELEASE, Action.MOVE_BACK);
        onlyWith(action, "target", target, Action.REDIRECT);
        onlyWith(action, "settings", settings, Action.CONFIGURE, Action.DEFINE_SET);
        onlyWith(action, "members", members, Action.DEFINE_SET);
        if ((action == Action.PURGE || action == Action.DELETE) && (reason == null || reason.isBlank())) {
            throw new IllegalArgumentException("Give a \"reason\", for the application's log.");
        }
        if (reason != null && reason.length() > AuditRecord.MAX_REASON_LENGTH) {
            throw new IllegalArgumentException(
                    "A reason has at most " + AuditRecord.MAX_REASON_LENGTH + " characters.");
        }
    }

    private static void onlyWith(Action action, String field, @Nullable String value, Action... takers) {
        if (value == null) return;
        if (!List.of(takers).contains(action))
            throw new IllegalArgumentException(action + " takes no \"" + field + "\".");
        if (value.length() > MAX_FIELD_LENGTH) {
            throw new IllegalArgumentException("\"" + field + "\" has over " + MAX_FIELD_LENGTH + " characters.");
        }
    }

    /** Returns how many items were purged or moved, or how many queues were made; null for the other actions. */
    @Nullable
    Long carryOut(QueueOperations operations) {
        // A misspelt name must not make a queue, and leave the one that was meant as it is.
        if (action != Action.CREATE && action != Action.DEFINE_SET && action != Action.DELETE) {
            requireQueue(operations, queue);
        }
        switch (action) {
            case CREATE -> {
                return operations.create(queue) ? 1L : 0L;
            }
            case PURGE -> {
                return operations.purge(queue);
            }
            case MOVE_BACK -> {
                if (item == null) return operations.moveBack(queue);
                operations.moveBack(queue, itemId());
                return 1L;
            }
            case CONFIGURE -> operations.configure(queue, this::changed);
            case DELETE -> operations.delete(queue);
            case HOLD -> operations.hold(queue, itemId());
            case RELEASE -> operations.release(queue, itemId());
            case STOP_INSERTION -> operations.stopInsertion(queue);
            case START_INSERTION -> operations.startInsertion(queue);
            case STOP_REMOVAL -> operations.stopRemoval(queue);
            case START_REMOVAL -> operations.startRemoval(queue);
            case REDIRECT -> operations.redirect(queue, Fields.required("target", target));
            case END_REDIRECT -> operations.endRedirect(queue);
            case DEFINE_SET ->
                operations.defineSet(queue, changedSet(operations.sets().get(queue)));
        }
        return null;
    }

    static void requireQueue(QueueOperations operations, String name) {
        if (operations.find(name).isPresent()) return;
        throw new NoSuchElementException(
                operations.sets().containsKey(name)
                        ? "'" + name + "' is a set. Name one of its queues."
                        : "There is no queue '" + name + "'.");
    }

    private long itemId() {
        return Fields.number("item", Fields.required("item", item));
    }

    private QueueSettings changed(QueueSettings stored) {
        QueueSettings result = stored;
        for (Map.Entry<String, String> change :
                pairs(Fields.required("settings", settings), false).entrySet()) {
            String name = change.getKey();
            String value = change.getValue();
            result = switch (name) {
                case "max-depth" -> result.withMaxDepth(Fields.number(name, value));
                case "max-body-bytes" -> result.withMaxBodyBytes(Fields.integer(name, value));
                case "max-deliveries" -> result.withMaxDeliveries(Fields.integer(name, value));
                case "error-queue" -> result.withErrorQueue(value);
                case "back-off" -> result.withBackOff(Fields.duration(name, value));
                case "max-back-off" -> result.withMaxBackOff(Fields.duration(name, value));
                case "keeps-expired" -> result.withKeepsExpired(Fields.flag(name, value));
                case "alert-depth" -> result.withAlertDepth(Fields.number(name, value));
                case "alert-age" -> result.withAlertAge(Fields.duration(name, value));
                default ->
                    throw new IllegalArgumentException("A queue has no setting '" + name + "'. It has max-depth,"
                            + " max-body-bytes, max-deliveries, error-queue, back-off, max-back-off, keeps-expired,"
                            + " alert-depth and alert-age.");
            };
        }
        return result;
    }

    /** What the order leaves out stays as it is. */
    private QueueSet changedSet(@Nullable QueueSet stored) {
        QueueSet set = stored;
        if (members != null) {
            Map<String, Integer> priorities = new TreeMap<>();
            pairs(members, true).forEach((name, value) -> priorities.put(name, Fields.integer("A priority", value)));
            set = stored == null
                    ? QueueSet.of(priorities)
                    : new QueueSet(priorities, stored.queueWeight(), stored.itemWeight());
        }
        if (set == null) throw new NoSuchElementException("There is no set '" + queue + "'. To make it, give members.");
        if (settings == null) return set;
        for (Map.Entry<String, String> change : pairs(settings, false).entrySet()) {
            String name = change.getKey();
            set = switch (name) {
                case "queue-weight" -> set.withWeights(Fields.integer(name, change.getValue()), set.itemWeight());
                case "item-weight" -> set.withWeights(set.queueWeight(), Fields.integer(name, change.getValue()));
                default ->
                    throw new IllegalArgumentException(
                            "A set has no setting '" + name + "'. It has queue-weight and item-weight.");
            };
        }
        return set;
    }

    /** A queue's name may hold an equals sign, so each line is split at the one that is farthest from it. */
    private static Map<String, String> pairs(String text, boolean queueFirst) {
        Map<String, String> pairs = new LinkedHashMap<>();
        for (String line : text.lines().filter(each -> !each.isBlank()).toList()) {
            int sign = queueFirst ? line.lastIndexOf('=') : line.indexOf('=');
            if (sign < 0) throw new IllegalArgumentException("'" + line + "' must have the form name=value.");
            String name = line.substring(0, sign).strip();
            if (pairs.put(name, line.substring(sign + 1).strip()) != null) {
                throw new IllegalArgumentException("'" + name + "' is given twice.");
            }
        }
        if (pairs.isEmpty()) throw new IllegalArgumentException("Give at least one name=value.");
        return pairs;
    }
}
