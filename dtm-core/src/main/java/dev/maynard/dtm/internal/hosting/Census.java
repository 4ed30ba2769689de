package dev.maynard.dtm.internal.hosting;

import dev.maynard.dtm.operations.HostingReport.Cause;
import dev.maynard.log.internal.store.Log;
import dev.maynard.log.internal.store.Roster;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A roster, with this node's judgement of it.
 *
 * @param dead the members and holders that it takes for dead, and why
 */
record Census(Roster roster, Map<UUID, Cause> dead) {
    /** Whether this opening is the latest. If not, it has been fenced, or is newer than the roster. */
    boolean shows(Log log) {
        return roster.logs().stream().anyMatch(entry -> entry.id().equals(log.id()) && entry.epoch() == log.epoch());
    }

    boolean isConnected(Roster.Entry log) {
        return roster.members().stream().anyMatch(member -> member.id().equals(log.holder()) && member.connected());
    }

    /** Why a log is free to take, or null if its holder lives. */
    @Nullable
    Cause vacancy(Roster.Entry log) {
        UUID holder = log.holder();
        if (holder != null) return dead.get(holder);
        return log.drained() ? Cause.LATE_BRANCH : Cause.HANDED_OVER;
    }
}
