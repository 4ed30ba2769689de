package dev.maynard.dtm.internal.operator;

import dev.maynard.dtm.internal.branch.Names;
import dev.maynard.dtm.internal.hosting.Note;
import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.log.internal.directory.Forwarding;
import dev.maynard.log.internal.directory.StoppedDirectory;
import dev.maynard.log.internal.sql.Intake;
import dev.maynard.log.internal.sql.Intake.Arrival;
import dev.maynard.log.internal.sql.StoreDesk;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Moves a stopped node's logs into a shared store. It can be run again after a break at any point:
 *
 * <pre>
 * step                                               a break after it leaves the logs usable
 * 1 copy them, in an open database transaction       in the directory
 * 2 put a forwarding in each manifest's place        nowhere, until the next run, to this store alone
 * 3 commit, with a receipt for each                  in the store
 * 4 mark the forwardings as arrived                  in the store
 * </pre>
 */
public final class DirectoryMove {
    private static final String QUEUES = "queues";
    private static final String NODE = "(moved from a directory)";

    private final StoppedDirectory directory;
    private final Intake intake;
    private final String place;

    /** The transaction log is first. A node opens it first, so its forwarding alone keeps every node out. */
    private final List<Arrival> arrivals = new ArrayList<>();

    private final List<Part> parts = new ArrayList<>();

    /**
     * One of the directory's logs.
     *
     * @param epoch its first in the store
     * @param unfinished its transactions in doubt or heuristic
     */
    public record Part(String kind, UUID id, long epoch, long records, int unfinished) {}

    /** Reads and verifies the logs, and changes nothing. */
    public DirectoryMove(StoppedDirectory directory, StoreDesk store, String application) throws IOException {
        Names.checked("name of an application", application);
        this.directory = directory;
        this.intake = new Intake(store);
        this.place = store.place();
        survey(Journal.LOG_NAME, application);
        if (directory.holds(QUEUES)) survey(QUEUES, application);
    }

    private void survey(String kind, String application) throws IOException {
        PendingWork work = new PendingWork();
        AtomicLong records = new AtomicLong();
        StoppedDirectory.Head head = directory.read(kind, (position, record) -> {
            records.incrementAndGet();
            if (kind.equals(Journal.LOG_NAME)) work.visit(position, record);
        });
        Note note = work.note(application, NODE);
        long epoch = head.epoch() + 1;
        parts.add(new Part(kind, head.id(), epoch, records.get(), note.unfinished()));
        arrivals.add(new Arrival(
                kind, head.id(), epoch, head.nextPosition(), note.encode(), visitor -> directory.read(kind, visitor)));
    }

    public List<Part> parts() {
        return List.copyOf(parts);
    }

    /**
     * Returns false if an earlier run had brought the logs. Then those that no node has taken get this run's
     * application, which mends a mistyped name.
     *
     * @throws IllegalStateException if they are bound for another store, or a copy of them has come to this one
     */
    public boolean run() throws IOException {
        Forwarding forwarding = forwarding();
        boolean copied =
                !forwarding.arrived() && intake.receive(arrivals, forwarding.move(), () -> forwardAll(forwarding));
        if (!copied) {
            for (Arrival log : arrivals) requireReceipt(log, forwarding);
            for (Arrival log : arrivals) intake.annotate(log);
        }
        forwardAll(forwarding.onArrival());
        return copied;
    }

    private Forwarding forwarding() throws IOException {
        Forwarding begun = directory.forwarding(Journal.LOG_NAME);
        if (begun == null) {
            Forwarding stray = directory.forwarding(QUEUES);
            if (stray == null) return new Forwarding(place, intake.establish(), UUID.randomUUID(), false);
            throw new IllegalStateException("The queues' log in " + directory.path() + " has already left for "
                    + stray.place() + ", with another transaction log than the one that is there now.");
        }
        if (intake.identity().equals(Optional.of(begun.store()))) return begun;
        throw new IllegalStateException("The log in " + directory.path() + " belongs to the store that was at "
                + begun.place() + " when its move began, and the database at " + place + " is not that store.");
    }

    private void requireReceipt(Arrival log, Forwarding forwarding) throws IOException {
        Optional<UUID> receipt = intake.receipt(log.id());
        if (receipt.equals(Optional.of(forwarding.move()))) return;
        throw new IllegalStateException(
                forwarding.arrived()
                        ? "The log in " + directory.path() + " has moved to " + place + ", which has no receipt for it."
                                + " That database may have been restored from a backup."
                        : "The log in " + directory.path() + " is a copy of one that has already moved to " + place
                                + ". Never start a node on it.");
    }

    private void forwardAll(Forwarding forwarding) throws IOException {
        for (Arrival log : arrivals) directory.forward(log.kind(), forwarding);
    }
}
