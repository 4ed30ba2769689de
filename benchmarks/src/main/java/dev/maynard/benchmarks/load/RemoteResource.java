package dev.maynard.benchmarks.load;

import java.util.concurrent.locks.LockSupport;
import javax.transaction.xa.XAException;
import javax.transaction.xa.Xid;

/** A resource that is a millisecond away for each prepare and commit. */
final class RemoteResource extends CountingResource {
    private static final long ROUND_TRIP_NANOS = 1_000_000;

    RemoteResource(int server) {
        super(server);
    }

    @Override
    public int prepare(Xid xid) {
        roundTrip();
        return super.prepare(xid);
    }

    @Override
    public void commit(Xid xid, boolean onePhase) throws XAException {
        roundTrip();
        super.commit(xid, onePhase);
    }

    private static void roundTrip() {
        // A permit left over from the manager's own hand-offs must not shorten the trip.
        long deadline = System.nanoTime() + ROUND_TRIP_NANOS;
        for (long left = ROUND_TRIP_NANOS; left > 0; left = deadline - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }
}
