package dev.maynard.dtm.internal.recovery;

import dev.maynard.dtm.internal.recovery.Unfinished.Leg;
import javax.transaction.xa.XAResource;

/** Retries branches that were enlisted as plain {@code XAResource}s, on those same objects. */
final class UnnamedLane extends Lane {
    UnnamedLane(Casework casework) {
        super("the unnamed resources", casework);
    }

    @Override
    boolean pass() {
        boolean workLeft = false;
        for (Unfinished entry : casework.cases()) {
            for (Leg leg : entry.legs()) {
                XAResource original = leg.original();
                if (original == null || !entry.isInDoubt()) continue;
                BranchFinishing.finishOnOriginal(casework, entry, leg, original);
                workLeft |= leg.branch().state().isPending();
            }
        }
        return workLeft;
    }

    @Override
    void disconnect() {}
}
