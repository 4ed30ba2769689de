package dev.maynard.testkit.simulator.resources;

import dev.maynard.testkit.simulator.truth.Work;
import dev.maynard.testkit.simulator.truth.Work.State;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/** What a server keeps about a branch besides its data. */
final class Holding {
    final Xid xid;
    final Work work;
    final Link link;

    /** Where a request that outlived its connection will take the branch. */
    @Nullable
    State inFlight;

    /** The server's own decision, which it lists and repeats until it is told to forget it. */
    @Nullable
    Answer heuristic;

    /** The process whose commit it obeyed. */
    @Nullable
    Client committer;

    /** The marker that a last resource's transaction has inserted, if the key is not empty. */
    String markerKey = "";

    byte[] marker = {};

    Holding(Xid xid, Work work, Link link) {
        this.xid = xid;
        this.work = work;
        this.link = link;
    }

    boolean isListed() {
        return work.state() == State.PREPARED || heuristic != null;
    }
}
