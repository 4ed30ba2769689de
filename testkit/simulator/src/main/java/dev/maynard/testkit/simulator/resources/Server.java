package dev.maynard.testkit.simulator.resources;

import dev.maynard.dtm.internal.branch.BranchId;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.truth.Work;
import dev.maynard.testkit.simulator.truth.Work.State;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/** A database or broker: its branches, its markers, and what becomes of them when connections and servers fail. */
final class Server {
    private static final long SLOW_CALL_NANOS = 400_000;
    private static final long QUICK_CALL_NANOS = 20_000;

    final Fate fate;
    final String identity;
    final long callNanos;
    final SortedMap<String, byte[]> markers = new TreeMap<>();
    final Set<String> foreignMarkers = new HashSet<>();

    private final String name;
    private final Map<Xid, Holding> holdings = new LinkedHashMap<>();
    private final List<Xid> foreign = new ArrayList<>();
    private boolean down;

    /** Rises when all connections are lost. */
    int generation;

    Server(Fate fate, String name, boolean identified) {
        this.fate = fate;
        this.name = name;
        this.identity = identified ? name : "";
        this.callNanos = fate.oneIn(3) ? QUICK_CALL_NANOS : SLOW_CALL_NANOS;
    }

    void hold(Holding holding) {
        holdings.put(holding.xid, holding);
    }

    /** The branch that the manager means, which must not be another's. */
    @Nullable
    Holding find(Xid xid) {
        Holding holding = holdings.get(xid);
        if (holding != null) return holding;
        String text = BranchId.textOf(xid);
        if (foreign.stream().map(BranchId::textOf).anyMatch(text::equals)) {
            fate.violated("A foreign branch on " + this + " was touched.");
        }
        return null;
    }

    Holding holdingOf(Work work) {
        return holdings.values().stream()
                .filter(holding -> holding.work.equals(work))
                .findFirst()
                .orElseThrow();
    }

    @Nullable
    Holding writerOf(String markerKey) {
        for (Holding holding : holdings.values()) {
            if (holding.markerKey.equals(markerKey) && !holding.work.isOver()) return holding;
        }
        return null;
    }

    Xid[] scan() {
        List<Xid> listed = new ArrayList<>(foreign);
        for (Holding holding : holdings.values()) {
            if (holding.isListed()) listed.add(PlainXid.copyOf(holding.xid));
        }
        return listed.toArray(new Xid[0]);
    }

    void move(Holding holding, State next) {
        holding.inFlight = null;
        if (next == State.COMMITTED && !holding.markerKey.isEmpty()) markers.put(holding.markerKey, holding.marker);
        holding.work.become(next);
    }

    void land(Holding holding) {
        State next = holding.inFlight;
        if (next == null) return;
        fate.count(Event.LANDED_LATE);
        fate.say(this, "gets to an old request:", holding.work, "is", next);
        move(holding, next);
    }

    /** Carries out the requests that outlived their connections. */
    void landAll() {
        holdings.values().forEach(this::land);
    }

    /** Rolls back the unprepared work of connections that have ended. */
    void reap() {
        for (Holding holding : holdings.values()) {
            if (holding.work.isUnprepared() && holding.inFlight == null && !holding.link.isOpen()) {
                fate.say(this, "rolls back", holding.work, "with its connection");
                move(holding, State.ROLLED_BACK);
            }
        }
    }

    void dropConnections() {
        generation++;
        reap();
    }

    void stop() {
        fate.say(this, "stops");
        down = true;
        for (Holding holding : holdings.values()) holding.inFlight = null;
        dropConnections();
    }

    void start() {
        if (down) fate.say(this, "starts");
        down = false;
    }

    boolean isDown() {
        return down;
    }

    /** An administrator may finish a prepared branch by hand. */
    void temptAdministrator() {
        for (Holding holding : holdings.values()) {
            if (holding.work.state() != State.PREPARED || holding.inFlight != null || !holding.work.writes()) continue;
            if (!fate.strikes(Event.HEURISTIC_DECISION)) return;
            int choice = fate.below(3);
            State chosen =
                    List.of(State.COMMITTED, State.ROLLED_BACK, State.MIXED).get(choice);
            holding.heuristic = List.of(Answer.XA_HEURCOM, Answer.XA_HEURRB, Answer.XA_HEURMIX)
                    .get(choice);
            fate.say(this, "decides on its own:", holding.work, "is", chosen);
            holding.work.becomeOnItsOwn(chosen);
        }
    }

    void addForeign(Xid xid) {
        foreign.add(xid);
    }

    /** A branch of ours that still takes up room here, or null. */
    @Nullable
    String leftover() {
        for (Holding holding : holdings.values()) {
            if (!holding.work.isOver() || holding.isListed()) {
                return this + " still holds " + holding.work + ", which is " + holding.work.state();
            }
        }
        return null;
    }

    @Override
    public String toString() {
        return name;
    }
}
