package dev.maynard.acms.web.internal.signon;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A bounded map with one value for each key. Spring's cache may give two threads that miss together a value each. */
final class RecentlyUsed<K, V> {
    private final int capacity;
    private final Supplier<V> fresh;
    private final Map<K, V> values = new LinkedHashMap<>(16, 0.75f, true);

    RecentlyUsed(int capacity, Supplier<V> fresh) {
        this.capacity = capacity;
        this.fresh = fresh;
    }

    synchronized V obtain(K key) {
        V value = values.computeIfAbsent(key, absent -> fresh.get());
        if (values.size() > capacity) values.remove(values.keySet().iterator().next());
        return value;
    }

    synchronized @Nullable V find(K key) {
        return values.get(key);
    }

    synchronized void remove(K key) {
        values.remove(key);
    }
}
