package dev.maynard.dtm.internal.hosting;

import dev.maynard.dtm.internal.branch.Site;
import dev.maynard.dtm.internal.recovery.Reach;
import java.util.Collections;
import java.util.Set;

/**
 * Which transaction logs a node should hold. It takes only those for which it can do something, so applications that
 * share nothing but the store never meet.
 *
 * @param working the resources that this node can reach
 */
record Claims(String application, Set<Site> working) {
    /**
     * Whether to take a log that no live node holds. A node of the same application does so even with none of its
     * resources, so that an operator is shown what is unfinished.
     *
     * @param sightedOn our resources that list branches of the log
     */
    boolean wantsVacant(Note note, Set<Site> sightedOn) {
        return !sightedOn.isEmpty()
                || !Collections.disjoint(note.awaited(), working)
                || (note.application().equals(application) && (!note.visited() || note.unfinished() > 0));
    }

    /** Whether to take a log from a live host, because that cannot reach a resource that we can. */
    boolean wantsHosted(Note note, Set<Site> sightedOn) {
        if (!note.visited()) return false;
        return working.stream()
                        .anyMatch(site ->
                                note.awaited().contains(site) && !note.served().contains(site))
                || sightedOn.stream()
                        .anyMatch(site -> note.served().stream().noneMatch(served -> reaches(served, site)));
    }

    /** Whether this node lacks a database that the log waits for, and so should let a better host go first. */
    boolean fallsShort(Note note) {
        return note.awaited().stream().anyMatch(site -> !site.messages() && !working.contains(site));
    }

    /** MariaDB lists a branch to every database on its server. */
    private static boolean reaches(Site served, Site lister) {
        return served.equals(lister)
                || (!lister.server().isEmpty() && lister.server().equals(served.server()));
    }

    /** Whether to keep a log once each of our resources has had its pass. */
    boolean keeps(Note note, Reach.Work work) {
        return working.stream().anyMatch(site -> work.awaited().stream().anyMatch(awaited -> reaches(awaited, site)))
                || (note.application().equals(application) && work.listed() > 0);
    }
}
