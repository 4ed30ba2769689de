package dev.maynard.dtm.internal.hosting;

import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.LogSource;
import dev.maynard.log.internal.store.Roster;
import dev.maynard.log.internal.store.SharedStore;
import java.io.IOException;
import java.util.Optional;
import java.util.UUID;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** A node's own log in a shared store. A log that another node has held since we opened it is lost to us, so we make a new one. */
public final class Seat implements LogSource {
    final SharedStore store;
    private final String kind;
    private final RandomGenerator random;
    final Note firstNote;

    /** Chosen before the log is made, so that one whose making went unanswered is found again. */
    private volatile @Nullable UUID id;

    private volatile @Nullable Log log;
    private volatile boolean left;

    public Seat(SharedStore store, String kind, RandomGenerator random, Note firstNote) {
        this.store = store;
        this.kind = kind;
        this.random = random;
        this.firstNote = firstNote;
    }

    /** One thread at a time calls this. */
    @Override
    public Log open() throws IOException {
        if (left) throw new IOException("This node has given up its log.");
        UUID known = id;
        Optional<Roster.Entry> ours = known == null
                ? Optional.empty()
                : store.find(known).filter(entry -> store.member().equals(entry.holder()));
        Log opened;
        if (ours.isPresent()) {
            opened = store.claim(ours.get(), ours.get().note())
                    .orElseThrow(() -> new IOException("The log changed hands as it was being opened again."));
        } else {
            UUID fresh = new UUID(random.nextLong(), random.nextLong());
            id = fresh;
            opened = store.create(kind, fresh, firstNote.encode());
        }
        log = opened;
        return opened;
    }

    @Override
    public boolean isShared() {
        return true;
    }

    /** Makes a log that nobody holds our own, unless another node is quicker. Call it before {@link #open}. */
    boolean adopt(Roster.Entry vacant) throws IOException {
        id = vacant.id();
        return store.claim(vacant, firstNote.encode()).isPresent();
    }

    /** Leaves the log vacant, and opens no other. */
    void leave() throws IOException {
        left = true;
        Log last = log;
        if (last != null) store.release(last, firstNote.encode(), false);
    }

    boolean has(UUID someLog) {
        return someLog.equals(id);
    }

    /** The latest opening, which may have stopped. */
    @Nullable
    Log log() {
        return log;
    }
}
