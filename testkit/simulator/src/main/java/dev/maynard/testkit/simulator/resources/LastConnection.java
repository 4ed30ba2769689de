package dev.maynard.testkit.simulator.resources;

import dev.maynard.dtm.resource.LastParticipant;
import dev.maynard.dtm.resource.LastResource;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.truth.Work;
import javax.transaction.xa.XAException;
import javax.transaction.xa.Xid;

/** A local transaction on a database that cannot prepare. */
final class LastConnection extends PooledConnection implements LastParticipant {
    LastConnection(Link link, Work work, LastResource manager) {
        super(link, work, manager);
    }

    @Override
    public void writeMarker(String key, byte[] marker) throws XAException {
        link.call("write the marker of", work, () -> {
            if (fate.strikes(Event.MARKER_REFUSED)) return Answer.XAER_RMERR;
            Holding holding = server.holdingOf(work);
            holding.markerKey = key;
            holding.marker = marker;
            work.write();
            return Answer.OK;
        });
    }

    @Override
    public int prepare(Xid xid) throws XAException {
        throw misuse("prepare");
    }

    @Override
    Answer translate(Answer answer) {
        return answer == Answer.OK || answer == Answer.XA_RBROLLBACK ? answer : Answer.XAER_RMFAIL;
    }
}
