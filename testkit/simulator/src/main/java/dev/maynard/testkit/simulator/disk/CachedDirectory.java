package dev.maynard.testkit.simulator.disk;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A directory. Each change of a name that was not synced survives a power cut or not, whatever the others do. */
final class CachedDirectory implements Inode {
    private final RandomGenerator random;
    private final Map<String, Inode> cached = new TreeMap<>();
    private final Map<String, Inode> durable = new TreeMap<>();
    private final List<Move> unsynced = new ArrayList<>();

    /** A creation has no old name, and a deletion no new one. */
    private record Move(
            Inode inode, @Nullable String from, @Nullable String to) {
        void applyTo(Map<String, Inode> names) {
            if (from != null) names.remove(from, inode);
            if (to != null) names.put(to, inode);
        }
    }

    CachedDirectory(RandomGenerator random) {
        this.random = random;
    }

    @Nullable
    Inode find(String name) {
        return cached.get(name);
    }

    List<String> names() {
        return new ArrayList<>(cached.keySet());
    }

    void move(Inode inode, @Nullable String from, @Nullable String to) {
        Move move = new Move(inode, from, to);
        move.applyTo(cached);
        unsynced.add(move);
    }

    void sync() {
        for (Move move : unsynced) move.applyTo(durable);
        unsynced.clear();
    }

    @Override
    public void losePower() {
        unsynced.removeIf(move -> random.nextBoolean());
        sync();
        cached.clear();
        cached.putAll(durable);
        cached.values().forEach(Inode::losePower);
    }

    @Override
    public void evict() {
        cached.values().forEach(Inode::evict);
    }
}
