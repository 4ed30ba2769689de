package dev.maynard.dtm.internal.branch;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;

/**
 * The branches that a resource lists as prepared, or as completed heuristically.
 *
 * @param branches those that some Maynard log made
 * @param others those of other managers
 */
public record Scan(Set<BranchId> branches, List<Xid> others) {
    /** One call with both flags: H2 gives the whole list on every call, so "until it is empty" would never end. */
    public static Scan of(XAResource resource) throws XAException {
        Scan scan = new Scan(new LinkedHashSet<>(), new ArrayList<>());
        Xid[] listed = resource.recover(XAResource.TMSTARTRSCAN | XAResource.TMENDRSCAN);
        if (listed == null) return scan;
        for (Xid xid : listed) {
            if (xid == null) continue;
            BranchId branch = BranchId.parse(xid);
            if (branch == null) scan.others.add(xid);
            else scan.branches.add(branch);
        }
        return scan;
    }

    public boolean lists(BranchId branch) {
        return branches.contains(branch);
    }
}
