package dev.maynard.dtm.internal.jta;

import dev.maynard.dtm.internal.commit.Enlistment;
import dev.maynard.dtm.resource.LastParticipant;
import java.util.ArrayList;
import java.util.List;
import javax.transaction.xa.XAResource;
import org.jspecify.annotations.Nullable;

/** A transaction's branches, and the limits on them. The transaction's monitor guards it until no more can be added. */
final class Enlistments {
    static final int MAX_COUNT = 10_000;

    /** A failed start uses up a number too, and the log keeps one in 16 bits. */
    private static final int MAX_NUMBER = 60_000;

    private final List<Enlistment> all = new ArrayList<>(4);
    private int numbersUsed;
    private @Nullable String lastResource;

    /** Each object is a branch of its own. Drivers claim that connections can be joined, and then refuse to. */
    @Nullable
    Enlistment find(XAResource resource) {
        for (int i = 0; i < all.size(); i++) {
            if (all.get(i).isOn(resource)) return all.get(i);
        }
        return null;
    }

    /** Why this resource cannot have a branch, or null. */
    @Nullable
    String objection(XAResource resource) {
        if (all.size() >= MAX_COUNT || numbersUsed >= MAX_NUMBER) {
            return "A transaction can have at most " + MAX_COUNT + " branches.";
        }
        if (lastResource == null || !(resource instanceof LastParticipant second)) return null;
        return "Resource '" + second.resourceManager().name() + "' cannot join a transaction that has resource '"
                + lastResource + "': neither can prepare, and only one such resource can be committed atomically."
                + " Enable XA on one of them.";
    }

    int nextNumber() {
        return ++numbersUsed;
    }

    void add(Enlistment branch) {
        all.add(branch);
        if (branch.isLastResource()) lastResource = branch.branch().site().resource();
    }

    List<Enlistment> list() {
        return all;
    }
}
