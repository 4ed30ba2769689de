package dev.maynard.queue.internal.engine;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Which items a take or a browse wants, and in what order.
 *
 * @param key only items with this key, or null for all
 */
public record Selection(boolean byPriority, @Nullable String key) {
    public static final Selection BY_PRIORITY = new Selection(true, null);
    public static final Selection OLDEST = new Selection(false, null);

    public Selection {
        if (key != null && !byPriority) throw new IllegalArgumentException("The items of a key go by priority.");
    }

    public static Selection byKey(String key) {
        return new Selection(true, requireNonNull(key, "The key is null."));
    }
}
