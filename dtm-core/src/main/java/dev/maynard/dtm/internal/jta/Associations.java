package dev.maynard.dtm.internal.jta;

import org.jspecify.annotations.Nullable;

/** Which transaction each thread is in. */
final class Associations {
    @SuppressWarnings("ThreadLocalUsage") // Two services in one JVM must not share it.
    private final ThreadLocal<Slot> slots = ThreadLocal.withInitial(Slot::new);

    private final Listeners listeners;

    /** One thread's state. It outlives the thread's transactions, so that each costs no insertion and removal. */
    static final class Slot {
        @Nullable
        GlobalTransaction transaction;

        /** For the thread's later transactions; 0 for the default. */
        int timeoutSeconds;
    }

    Associations(Listeners listeners) {
        this.listeners = listeners;
    }

    Slot slot() {
        return slots.get();
    }

    @Nullable
    GlobalTransaction current() {
        return slots.get().transaction;
    }

    GlobalTransaction required() {
        GlobalTransaction transaction = current();
        if (transaction == null) throw new IllegalStateException("This thread has no transaction.");
        return transaction;
    }

    void set(Slot slot, @Nullable GlobalTransaction transaction) {
        GlobalTransaction old = slot.transaction;
        if (old == transaction) return;
        slot.transaction = transaction;
        if (old != null) listeners.detached();
        if (transaction != null) listeners.attached(transaction.id());
    }
}
