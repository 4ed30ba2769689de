package dev.maynard.dtm.internal.hosting;

import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.recovery.Reach;
import dev.maynard.log.internal.store.Log;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;

/** This node's hold on one dead node's log, while ordinary recovery works on it. */
final class Visit {
    final Log log;
    private final Reach reach;
    private final Note found;

    /** The owner's resources that no host has scanned yet, and so may hold branches with no record. */
    private final Set<Site> unswept;

    private Reach.Sweep sweep;

    /** The note as the store has it. */
    Note published;

    Visit(Log log, Note note, Reach reach) {
        this.log = log;
        this.reach = reach;
        this.found = note;
        this.published = note;
        this.unswept = new LinkedHashSet<>(note.awaited());
        this.sweep = reach.sweep();
    }

    /** Returns whether each resource that we can reach has had its pass. */
    boolean advance(Set<Site> working) {
        boolean over = sweep.isOver();
        unswept.removeAll(sweep.swept());
        if (!over) return false;
        if (Collections.disjoint(unswept, working)) return true;
        sweep = reach.sweep(); // One has been registered, or has come back.
        return false;
    }

    Set<Site> swept() {
        return sweep.swept();
    }

    Note note(Reach.Work work, Set<Site> served) {
        Set<Site> awaited = new LinkedHashSet<>(unswept);
        awaited.addAll(work.awaited());
        return new Note(found.application(), found.node(), true, work.listed(), awaited, served);
    }
}
