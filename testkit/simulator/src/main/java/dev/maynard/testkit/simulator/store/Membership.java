package dev.maynard.testkit.simulator.store;

import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.Roster;
import dev.maynard.log.internal.store.SharedStore;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.schedule.Schedule;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.random.RandomGenerator;

/** The store as one process sees it. It knows whether that process has ever given others cause to take it for dead. */
public final class Membership implements SharedStore {
    /** Silence that is fair cause once a connection has ended: a little under the second that nodes wait. */
    private static final long FAIR_ABSENCE_NANOS = 700 * Schedule.MILLISECOND;

    /** Of a lease. Clocks run at different rates, and the last beat comes before the silence is seen to begin. */
    private static final double FAIR_SHARE = 0.8;

    /** A little under the two seconds for which a new node waits. */
    private static final long SLOW_RETURN_NANOS = 1200 * Schedule.MILLISECOND;

    private static final long TAKEOVER_NANOS = 300 * Schedule.MILLISECOND;

    private final SimulatedStore store;
    private final Caller caller;
    private final StoreLink link;
    private final Fate fate;
    private final UUID id;
    private final List<SimulatedLog> opened = new ArrayList<>();
    private long beats;
    private long takeoverEndsNanos;

    /** Whether its heartbeat's connection is open, as far as the store can tell. */
    private boolean connected;

    private boolean brokenSinceBeat;
    private boolean diedUnseen;

    /** Whether the connection was ended by an outage, which every member of the time has seen. */
    private boolean endedWithStore;

    /** The start of the first outage from which it was slow to come back. */
    private long slowReturnNanos = Long.MAX_VALUE;

    private long outageNanos;
    private long joinedNanos;
    private long beatNanos;
    private long beatServiceNanos;
    private boolean forfeit;

    Membership(SimulatedStore store, Caller caller) {
        this.store = store;
        this.caller = caller;
        this.link = new StoreLink(store, caller);
        this.fate = store.fate;
        RandomGenerator random = fate.newRandom();
        this.id = new UUID(random.nextLong(), random.nextLong());
    }

    /** Its machine is gone, and has told the store nothing. */
    public void dieUnseen() {
        diedUnseen = true;
    }

    /** It cannot reach the store for a time, and the store may or may not see its connection end. */
    public void cutOff(long nanos, boolean seen) {
        link.cutFor(nanos);
        brokenSinceBeat = true;
        if (seen) connected = false;
    }

    public boolean hasJustTakenOver() {
        return fate.nanos() < takeoverEndsNanos;
    }

    void loseStore(long nanos) {
        if (!isAlive() || beats == 0) {
            connected = false;
            return;
        }
        noteSilence();
        if (connected) outageNanos = fate.nanos();
        endedWithStore |= connected;
        cutOff(nanos + (fate.oneIn(2) ? 0 : Schedule.MILLISECOND * fate.below(4000)), true);
    }

    boolean isAlive() {
        return caller.isAlive();
    }

    boolean seemsConnected() {
        return connected && (isAlive() || diedUnseen);
    }

    private void noteSilence() {
        if (beats == 0) return;
        boolean absent = !connected && !endedWithStore;
        forfeit |= absent && fate.nanos() - beatNanos >= FAIR_ABSENCE_NANOS;
        long silence = store.serviceNanos() - beatServiceNanos;
        forfeit |= silence >= FAIR_SHARE * store.lease.toNanos();
        if (endedWithStore && silence >= SLOW_RETURN_NANOS) slowReturnNanos = Math.min(slowReturnNanos, outageNanos);
    }

    void requireFairLoss(LogRow log, Membership claimant) {
        noteSilence();
        // A node that joined after an outage cannot know that there was one.
        if (!isAlive() || forfeit || claimant.joinedNanos >= slowReturnNanos) return;
        fate.violated(
                claimant + " took " + log + " from " + this + ", which was silent only while the store was away.");
    }

    @Override
    public UUID member() {
        return id;
    }

    @Override
    public Roster beat() throws IOException {
        try {
            Optional<Roster> roster = link.call(Call.BEAT, "beat", "", this::beatUnlessBroken);
            if (roster.isEmpty() || brokenSinceBeat) throw new IOException("The heartbeat's connection has ended.");
            return roster.get();
        } catch (IOException e) {
            if (!(e instanceof StoreLink.Unreachable)) connected = false;
            brokenSinceBeat = false;
            throw e;
        }
    }

    private Optional<Roster> beatUnlessBroken() {
        if (brokenSinceBeat) return Optional.empty();
        noteSilence();
        if (beats == 0) joinedNanos = fate.nanos();
        connected = true;
        endedWithStore = false;
        beatNanos = fate.nanos();
        beatServiceNanos = store.serviceNanos();
        return Optional.of(store.beat(this, ++beats));
    }

    @Override
    public Optional<Roster.Entry> find(UUID log) throws IOException {
        return link.call(Call.LOCKED, "find", "a log", () -> store.find(log).map(LogRow::entry));
    }

    @Override
    public Log create(String kind, UUID log, byte[] note) throws IOException {
        String name = Roster.Entry.nameOf(kind, log);
        return hold(link.call(Call.LOCKED, "make", "a log", () -> store.create(this, name, log, note)), 1, Call.LOCKED);
    }

    @Override
    public Optional<Log> claim(Roster.Entry seen, byte[] note) throws IOException {
        // A node opens its own log again under a lock.
        Call kind = id.equals(seen.holder()) ? Call.LOCKED : Call.FREE;
        Optional<LogRow> row = link.call(kind, "claim", "a log", () -> store.claim(this, seen, note));
        if (row.isPresent() && kind == Call.FREE) takeoverEndsNanos = fate.nanos() + TAKEOVER_NANOS;
        return row.isEmpty() ? Optional.empty() : Optional.of(hold(row.get(), seen.epoch() + 1, kind));
    }

    private Log hold(LogRow row, long epoch, Call reading) throws IOException {
        long next = link.call(reading, "find the end of", row, () -> row.nextPosition);
        SimulatedLog log = new SimulatedLog(store, link, row, epoch, next, reading);
        opened.add(log);
        return log;
    }

    @Override
    public void annotate(Log log, byte[] note) throws IOException {
        LogRow row = ((SimulatedLog) log).row;
        link.call(Call.FREE, "annotate", row, () -> store.annotate(row, log.epoch(), note));
    }

    @Override
    public void release(Log log, byte[] note, boolean drained) throws IOException {
        log.close();
        LogRow row = ((SimulatedLog) log).row;
        link.call(Call.FREE, "release", row, () -> store.release(row, log.epoch(), note, drained));
    }

    @Override
    public void dismiss(Roster.Member seen) throws IOException {
        link.call(Call.FREE, "dismiss", "a member", () -> store.dismiss(seen.id(), seen.beat()));
    }

    @Override
    public void expire(Duration age) throws IOException {
        link.call(Call.FREE, "expire", "tombstones", () -> store.expire(age));
    }

    @Override
    public void close() throws IOException {
        for (SimulatedLog log : opened) log.close();
        link.call(Call.LOCKED, "leave", "the roster", () -> store.dismiss(id, beats));
    }

    @Override
    public List<String> list() {
        throw notSimulated();
    }

    @Override
    public Log open(String name) {
        throw notSimulated();
    }

    @Override
    public Optional<Register> read(String name) {
        throw notSimulated();
    }

    @Override
    public boolean compareAndSet(String name, long expectedVersion, byte[] value) {
        throw notSimulated();
    }

    private UnsupportedOperationException notSimulated() {
        fate.violated(this + " used a named log or a register, which this store does not have.");
        return new UnsupportedOperationException();
    }

    @Override
    public String toString() {
        return caller.toString();
    }
}
