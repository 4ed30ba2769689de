package dev.maynard.dtm.internal.recovery;

import dev.maynard.dtm.internal.branch.Incarnation;

/** Looks after the log: writes its lazy records, opens it again after a failure, and settles what waited for that. */
final class LogLane extends Lane {
    private volatile Incarnation known;

    LogLane(Casework casework) {
        super("the log", casework);
        known = casework.journal.incarnation();
    }

    /** Always asks for a prompt next pass, so that no lazy record waits for more than a second. */
    @Override
    boolean pass() {
        if (!casework.journal.maintain()) return true;
        Incarnation present = casework.journal.incarnation();
        boolean decided = false;
        for (Unfinished entry : casework.cases()) {
            // Whoever holds its log now will finish it.
            if (!casework.journal.holdsOrElse(entry.id(), () -> casework.backlog.drop(entry.id()))) continue;
            if (casework.journal.hasReadPast(entry.id())) decided |= entry.logHasSpoken();
            casework.settle(entry);
        }
        if (decided || !present.equals(known)) casework.wakeLanes.run();
        known = present;
        return true;
    }

    @Override
    void disconnect() {}
}
