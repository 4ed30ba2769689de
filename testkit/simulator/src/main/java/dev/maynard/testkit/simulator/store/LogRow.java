package dev.maynard.testkit.simulator.store;

import dev.maynard.log.internal.store.Roster;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One log as the store has it. */
final class LogRow {
    final String name;
    final UUID id;
    final Membership maker;
    final SortedMap<Long, byte[]> records = new TreeMap<>();
    private final int number;
    long epoch = 1;
    long nextPosition;
    byte[] note;

    @Nullable
    Membership holder;

    /** Whether nobody but its maker has ever held it. */
    boolean firstHand = true;

    boolean drained;

    /** By the store's clock. */
    long drainedNanos;

    LogRow(int number, String name, UUID id, Membership maker, byte[] note) {
        this.number = number;
        this.name = name;
        this.id = id;
        this.maker = maker;
        this.holder = maker;
        this.note = note;
    }

    Roster.Entry entry() {
        return new Roster.Entry(name, id, epoch, holder == null ? null : holder.member(), note, drained);
    }

    @Override
    public String toString() {
        return "L" + number;
    }
}
