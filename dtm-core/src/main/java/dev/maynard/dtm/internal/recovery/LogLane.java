package dev.maynard.dtm.internal.recovery;

/** Looks after the log: writes its lazy records, opens it again after a failure, and settles what waited for that. */
final class LogLane extends Lane {
    private volatile long knownEpoch;

    LogLane(Casework casework) {
        super("the log", casework);
        knownEpoch = casework.journal.incarnation().epoch();
    }

    /** Always asks for a prompt next pass, so that no lazy record waits for more than a second. */
    @Override
    boolean pass() {
        if (!casework.journal.maintain()) return true;
        long epoch = casework.journal.incarnation().epoch();
        boolean decided = false;
        for (Unfinished entry : casework.cases()) {
            if (entry.id().origin().epoch() < epoch) decided |= entry.logHasSpoken();
            casework.settle(entry);
        }
        if (decided || epoch != knownEpoch) casework.wakeLanes.run();
        knownEpoch = epoch;
        return true;
    }

    @Override
    void disconnect() {}
}
