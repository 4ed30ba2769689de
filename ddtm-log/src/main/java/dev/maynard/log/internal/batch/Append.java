package dev.maynard.log.internal.batch;

import dev.maynard.log.internal.store.AppendException;
import dev.maynard.log.internal.store.Change;
import org.jspecify.annotations.Nullable;

/** A change that has its place in the log's order. */
public final class Append {
    private final Change change;

    /** The thread that waits for it, or null if it is lazy. */
    final @Nullable Thread waiter;

    private final boolean forced;

    // Set before the append joins the chain, which publishes them.
    long firstPosition;
    long weightSoFar;

    /** The append before this one. The leader cuts the link once that one is written. */
    @Nullable
    Append previous;

    /** Set before {@link #done}. */
    @Nullable
    AppendException failure;

    volatile boolean done;

    /** The waiter sets this and then reads {@link #done}; the leader does the reverse. */
    volatile boolean asleep;

    Append(Change change, @Nullable Thread waiter, boolean forced) {
        this.change = change;
        this.waiter = waiter;
        this.forced = forced;
    }

    /** Whether its caller waits for it to be durable, and not merely written. */
    public boolean isForced() {
        return forced;
    }

    public Change change() {
        return change;
    }

    public long firstPosition() {
        return firstPosition;
    }

    /** The position that the next record after this change gets. */
    public long nextPosition() {
        return firstPosition + change.records().size();
    }
}
