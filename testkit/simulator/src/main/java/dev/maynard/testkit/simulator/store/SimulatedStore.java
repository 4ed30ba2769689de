package dev.maynard.testkit.simulator.store;

import dev.maynard.log.internal.store.Change;
import dev.maynard.log.internal.store.Roster;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.schedule.Schedule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The store's server: its rows, its clock and its outages. Each method is one statement that commits by itself. */
public final class SimulatedStore {
    /** Is shown what the members write. */
    public interface Witness {
        void appended(byte[] record);

        /** The record is in a log that has just become a tombstone. */
        void buried(Object log, byte[] record);
    }

    final Fate fate;
    final Schedule schedule;
    final Duration lease;

    private final Witness witness;
    private final boolean seesConnections;
    private final Map<UUID, LogRow> logs = new TreeMap<>();
    private final Map<UUID, Heartbeat> heartbeats = new TreeMap<>();
    private final List<Membership> everJoined = new ArrayList<>();
    private int logsMade;
    private long claims;
    private long clockSkewNanos;
    private long downUntilNanos;
    private long hungUntilNanos;

    /** The length of all outages, including what is still to come of the present one. */
    private long awayNanos;

    private record Heartbeat(Membership member, long beat, long storeNanos) {}

    /** @param seesConnections whether it can tell that a member's connection has ended, as H2 cannot */
    public SimulatedStore(Fate fate, Schedule schedule, Duration lease, boolean seesConnections, Witness witness) {
        this.fate = fate;
        this.schedule = schedule;
        this.lease = lease;
        this.seesConnections = seesConnections;
        this.witness = witness;
    }

    public Membership join(Caller caller) {
        Membership member = new Membership(this, caller);
        everJoined.add(member);
        return member;
    }

    /** Ends every connection, and takes none for a time. Each member then needs a while to find its way back. */
    public void goDown(long nanos) {
        if (isAway()) return;
        fate.say("the store is down for", nanos / Schedule.MILLISECOND, "ms");
        for (Membership member : everJoined) member.loseStore(nanos);
        downUntilNanos = fate.nanos() + nanos;
        awayNanos += nanos;
    }

    /** Keeps every connection, and answers nothing for a time. */
    public void hang(long nanos) {
        if (isAway()) return;
        fate.say("the store hangs for", nanos / Schedule.MILLISECOND, "ms");
        hungUntilNanos = fate.nanos() + nanos;
        awayNanos += nanos;
    }

    public void moveClock(long nanos) {
        clockSkewNanos += nanos;
    }

    public boolean isAway() {
        return isDown() || hangLeftNanos() > 0;
    }

    boolean isDown() {
        return fate.nanos() < downUntilNanos;
    }

    long hangLeftNanos() {
        return hungUntilNanos - fate.nanos();
    }

    /** A clock that stands still while the store is away. */
    long serviceNanos() {
        long stillToCome = Math.max(0, Math.max(downUntilNanos, hungUntilNanos) - fate.nanos());
        return fate.nanos() - (awayNanos - stillToCome);
    }

    private long clockNanos() {
        return fate.nanos() + clockSkewNanos;
    }

    Roster beat(Membership member, long beat) {
        heartbeats.put(member.member(), new Heartbeat(member, beat, clockNanos()));
        List<Roster.Entry> entries = new ArrayList<>();
        for (LogRow log : logs.values()) {
            if (!log.drained) entries.add(log.entry());
        }
        List<Roster.Member> members = new ArrayList<>();
        for (Heartbeat each : heartbeats.values()) {
            Duration since = Duration.ofNanos(Math.max(0, clockNanos() - each.storeNanos()));
            boolean connected = !seesConnections || each.member().seemsConnected();
            members.add(new Roster.Member(each.member().member(), "", lease, each.beat(), since, connected));
        }
        return new Roster(entries, members);
    }

    boolean dismiss(UUID member, long beat) {
        Heartbeat last = heartbeats.get(member);
        return last != null && last.beat() == beat && heartbeats.remove(member, last);
    }

    Optional<LogRow> find(UUID id) {
        return Optional.ofNullable(logs.get(id));
    }

    LogRow create(Membership maker, String name, UUID id, byte[] note) {
        LogRow log = new LogRow(++logsMade, name, id, maker, note);
        if (logs.put(id, log) != null) fate.violated("Two logs were made with the id " + id + ".");
        fate.say(maker, "makes", log);
        return log;
    }

    Optional<LogRow> claim(Membership claimant, Roster.Entry seen, byte[] note) {
        LogRow log = logs.get(seen.id());
        if (log == null || log.epoch != seen.epoch()) return Optional.empty();
        Membership holder = log.holder;
        fate.say(claimant, "claims", log, "from", holder != null ? holder : log.drained ? "its grave" : "nobody");
        if (!claimant.equals(log.maker)) {
            if (log.firstHand && holder != null) holder.requireFairLoss(log, claimant);
            log.firstHand = false;
        }
        claims++;
        log.epoch++;
        log.holder = claimant;
        log.note = note;
        log.drained = false;
        return Optional.of(log);
    }

    /** Returns false if the epoch is over. */
    boolean append(LogRow log, long epoch, long firstPosition, List<Change> batch) {
        if (log.epoch != epoch) return false;
        long position = firstPosition;
        for (Change change : batch) {
            for (byte[] record : change.records()) {
                witness.appended(record);
                log.records.put(position++, record);
            }
            for (int i = 0; i < change.releaseCount(); i++) log.records.remove(change.releaseAt(i));
        }
        log.nextPosition = position;
        return true;
    }

    boolean annotate(LogRow log, long epoch, byte[] note) {
        if (log.epoch == epoch) log.note = note;
        return log.epoch == epoch;
    }

    boolean release(LogRow log, long epoch, byte[] note, boolean drained) {
        if (!annotate(log, epoch, note)) return false;
        fate.say(log, drained ? "is a tombstone" : "is vacant");
        log.epoch++;
        log.holder = null;
        log.drained = drained;
        log.drainedNanos = clockNanos();
        if (!drained) return true;
        fate.count(Event.LOG_DRAINED);
        for (byte[] record : log.records.values()) witness.buried(log, record);
        return true;
    }

    boolean expire(Duration age) {
        boolean any = logs.values().removeIf(log -> log.drained && clockNanos() - log.drainedNanos >= age.toNanos());
        if (any) fate.count(Event.TOMBSTONE_EXPIRED);
        return any;
    }

    /** How many claims have ever succeeded. */
    public long claims() {
        return claims;
    }

    public boolean hasTombstones() {
        return logs.values().stream().anyMatch(log -> log.drained);
    }

    /** What is here besides tombstones, the living members, and one log for each; or null. */
    public @Nullable String leftover() {
        Set<Membership> owners = new HashSet<>();
        for (LogRow log : logs.values()) {
            if (log.drained) continue;
            boolean inUse = log.firstHand && log.holder != null && log.maker.isAlive() && owners.add(log.maker);
            if (!inUse) return log + " is no tombstone, and is held by " + (log.holder == null ? "nobody" : log.holder);
        }
        for (Heartbeat each : heartbeats.values()) {
            if (!each.member().isAlive()) return each.member() + " is dead, and still on the roster";
        }
        return null;
    }
}
