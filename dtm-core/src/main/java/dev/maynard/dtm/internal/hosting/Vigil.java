package dev.maynard.dtm.internal.hosting;

import dev.maynard.dtm.operations.HostingReport.Cause;
import dev.maynard.log.internal.store.Roster;
import dev.maynard.log.internal.store.Roster.Member;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Judges who is dead, from one roster after another. It counts only time in which this node could itself use the store,
 * and reads no clock but its own. A wrong verdict costs the member its transactions in flight, and nothing more.
 *
 * <pre>
 * the member has not beaten, and                                      it is dead after
 * is connected, or the store cannot tell                              its lease
 * is not connected, and was seen alive since our link last broke      1 s, time enough to connect again
 * is not connected, and we have only just started                     2 s
 * is not connected, and our own link has broken too                   its lease: it may still be finding its way back
 * </pre>
 */
final class Vigil {
    private static final Duration RECONNECTION = Duration.ofSeconds(1);
    private static final Duration FIRST_SIGHT = Duration.ofSeconds(2);

    /** A longer gap between two rosters may have been a pause of the store's, or of this process. */
    private static final long MAX_CREDIT_NANOS = Duration.ofMillis(500).toNanos();

    private static final class Watch {
        final long beat;
        long silentNanos;
        long absentNanos;
        boolean seenAlive;

        Watch(long beat) {
            this.beat = beat;
        }
    }

    private final UUID self;
    private final Duration ownLease;
    private Map<UUID, Watch> watches = new LinkedHashMap<>();
    private long lastNanos;
    private boolean linkHasBroken;

    Vigil(UUID self, Duration ownLease) {
        this.self = self;
        this.ownLease = ownLease;
    }

    void linkBroke() {
        watches.clear();
        linkHasBroken = true;
    }

    Census judge(Roster roster, long nowNanos) {
        long credit = Math.min(nowNanos - lastNanos, MAX_CREDIT_NANOS);
        lastNanos = nowNanos;
        Map<UUID, Member> members = new LinkedHashMap<>();
        for (Roster.Entry log : roster.logs()) {
            UUID holder = log.holder();
            if (holder != null) members.put(holder, new Member(holder, "", ownLease, -1, Duration.ZERO, false));
        }
        for (Member member : roster.members()) members.put(member.id(), member);
        members.remove(self);

        Map<UUID, Watch> present = new LinkedHashMap<>();
        Map<UUID, Cause> dead = new LinkedHashMap<>();
        for (Member member : members.values()) {
            Watch watch = advance(watches.get(member.id()), member, credit);
            present.put(member.id(), watch);
            Cause cause = verdict(watch, member.lease());
            if (cause != null) dead.put(member.id(), cause);
        }
        watches = present;
        return new Census(roster, dead);
    }

    private static Watch advance(@Nullable Watch watch, Member member, long creditNanos) {
        if (watch == null) return new Watch(member.beat());
        if (member.beat() != watch.beat && member.beat() >= 0) {
            Watch afresh = new Watch(member.beat());
            afresh.seenAlive = true;
            return afresh;
        }
        watch.silentNanos += creditNanos;
        watch.absentNanos = member.connected() ? 0 : watch.absentNanos + creditNanos;
        return watch;
    }

    private @Nullable Cause verdict(Watch watch, Duration lease) {
        Duration grace = watch.seenAlive ? RECONNECTION : linkHasBroken ? lease : FIRST_SIGHT;
        if (watch.absentNanos >= grace.toNanos()) return Cause.CONNECTION_ENDED;
        return watch.silentNanos >= lease.toNanos() ? Cause.LEASE_LAPSED : null;
    }
}
