package dev.maynard.dtm.internal.recovery;

import dev.maynard.dtm.internal.branch.Branch;
import dev.maynard.dtm.internal.branch.BranchId;
import dev.maynard.dtm.internal.branch.BranchState;
import dev.maynard.dtm.internal.branch.Scan;
import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.journal.Presumption;
import dev.maynard.dtm.internal.recovery.Unfinished.Leg;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import dev.maynard.dtm.resource.RecoveryConnection;
import dev.maynard.dtm.resource.TwoPhaseResource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.jspecify.annotations.Nullable;

/**
 * Recovery on one XA resource. A pass:
 *
 * <ol>
 *   <li>Notes the backlog's branches, and then scans. Only a scan that began after a branch was handed over can show
 *       that it is gone.
 *   <li>Looks for orphans: we hold the log, the transaction is not live, and it has no record, in that order. An orphan
 *       counts only if a second scan still lists it, since it may just have committed.
 *   <li>Gives each listed branch its transaction's decision.
 *   <li>Takes the branches of this resource and server that are not listed as done.
 *   <li>Notes the foreign branches, and touches none without an operator's order.
 * </ol>
 */
final class TwoPhaseLane extends Lane {
    private final TwoPhaseResource resource;
    private final ForeignBranches foreign;
    private volatile @Nullable RecoveryConnection connection;
    private volatile Set<BranchId> unclaimed = Set.of();

    TwoPhaseLane(TwoPhaseResource resource, Casework casework) {
        super("resource '" + resource.name() + "'", casework);
        this.resource = resource;
        this.foreign = new ForeignBranches(resource.name(), casework);
    }

    ForeignBranches foreign() {
        return foreign;
    }

    /** The last scan's Maynard branches for which none of our logs answers. */
    Set<BranchId> unclaimed() {
        return unclaimed;
    }

    @Override
    boolean pass() throws Exception {
        RecoveryConnection open = connection;
        if (open == null) {
            open = resource.connect();
            connection = open;
        }
        XAResource xa = open.xaResource();
        Site here = new Site(resource.name(), open.serverIdentity(), resource.deliversMessages());
        site = here;

        Map<TransactionId, Unfinished> cases = new LinkedHashMap<>();
        Set<BranchId> finishedBefore = new HashSet<>();
        for (Unfinished entry : casework.cases()) {
            cases.put(entry.id(), entry);
            for (Leg leg : entry.legs()) {
                if (leg.branch().state() == BranchState.FINISHED)
                    finishedBefore.add(leg.branch().id());
            }
        }
        Scan scan = Scan.of(xa);
        boolean logHeld = casework.journal.problem() == null;
        List<BranchId> orphans = orphansIn(scan, logHeld);
        if (!orphans.isEmpty()) {
            scan = Scan.of(xa);
            for (BranchId orphan : orphans) {
                Unfinished adopted = scan.lists(orphan) ? adopt(orphan, here) : null;
                if (adopted != null) cases.put(orphan.transaction(), adopted);
            }
        }

        List<Xid> strangers = new ArrayList<>(scan.others());
        Set<BranchId> others = new LinkedHashSet<>();
        for (BranchId listed : scan.branches()) {
            Unfinished entry = cases.get(listed.transaction());
            if (entry == null) {
                if (!isForeign(listed.transaction())) continue;
                others.add(listed);
                if (!casework.tended.contains(listed.transaction().origin().log())) strangers.add(listed);
            } else {
                entry.add(new Branch(listed, here, BranchState.PREPARED), null);
                if (finishedBefore.contains(listed)) entry.reopen(listed.number(), here);
            }
        }
        unclaimed = others;

        boolean workLeft = !logHeld;
        for (Unfinished entry : cases.values()) workLeft |= advance(entry, scan, xa, here);
        return foreign.update(strangers, xa) || workLeft;
    }

    private List<BranchId> orphansIn(Scan scan, boolean ownLogHeld) {
        List<BranchId> orphans = new ArrayList<>();
        for (BranchId branch : scan.branches()) {
            TransactionId id = branch.transaction();
            if (!ownLogHeld
                    && id.origin().log().equals(casework.journal.incarnation().log())) continue;
            if (casework.isLive.test(id) || casework.backlog.find(id) != null) continue;
            if (!(casework.journal.presume(id) instanceof Presumption.Foreign)) orphans.add(branch);
        }
        return orphans;
    }

    private boolean isForeign(TransactionId id) {
        return casework.journal.presume(id) instanceof Presumption.Foreign && casework.backlog.find(id) == null;
    }

    private @Nullable Unfinished adopt(BranchId orphan, Site here) {
        long now = casework.environment.clock().epochMillis();
        Unfinished adopted = casework.backlog.updateIf(orphan.transaction(), now, entry -> {
            // Asked while the entry is locked: a hosted log may have come and gone, with its records, since the scan.
            Presumption presumption = casework.journal.presume(orphan.transaction());
            if (presumption instanceof Presumption.Foreign) return false;
            entry.add(new Branch(orphan, here, BranchState.PREPARED), null);
            if (presumption instanceof Presumption.Forced forced) {
                entry.decide(forced.decision());
            } else if (presumption instanceof Presumption.Aborted aborted) {
                if (aborted.unlessMarkedIn().isEmpty()) entry.decide(Decision.ROLL_BACK);
                else entry.awaitMarker(aborted.unlessMarkedIn());
            }
            return true;
        });
        if (adopted != null && !adopted.awaitedMarkers().isEmpty()) casework.wakeLanes.run();
        return adopted;
    }

    /** Returns whether the transaction still has work on this resource. */
    private boolean advance(Unfinished entry, Scan scan, XAResource xa, Site here) {
        boolean workLeft = false;
        for (Leg leg : entry.legs()) {
            Branch branch = leg.branch();
            boolean listed = scan.lists(branch.id());
            if (listed && branch.site().isServedBy(here)) {
                BranchFinishing.finishListed(casework, entry, leg, xa);
            } else if (branch.site().isSameAs(here)) {
                BranchFinishing.finishUnlisted(casework, entry, leg);
            } else if (branch.site().resource().equals(here.resource())
                    && branch.state().isPending()) {
                branch.noteFailure(new IllegalStateException("The branch is on server '"
                        + branch.site().server() + "', and the resource now leads to '" + here.server() + "'."));
                continue;
            } else {
                continue;
            }
            workLeft |= branch.state().isPending() && entry.isInDoubt();
        }
        return workLeft;
    }

    @Override
    void disconnect() throws Exception {
        RecoveryConnection open = connection;
        connection = null;
        if (open != null) open.close();
    }
}
