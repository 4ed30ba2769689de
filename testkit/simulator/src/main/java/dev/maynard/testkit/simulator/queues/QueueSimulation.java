package dev.maynard.testkit.simulator.queues;

import static java.util.Objects.requireNonNull;

import dev.maynard.log.CorruptLogException;
import dev.maynard.log.internal.directory.DirectoryStore;
import dev.maynard.log.internal.disk.Disk;
import dev.maynard.queue.internal.engine.QueueEngine;
import dev.maynard.queue.internal.format.BranchName;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.operations.QueueOperations;
import dev.maynard.testkit.simulator.chance.Census;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.disk.DiskFaults;
import dev.maynard.testkit.simulator.disk.DiskFaults.Fault;
import dev.maynard.testkit.simulator.disk.DiskFaults.Operation;
import dev.maynard.testkit.simulator.disk.SimulatedDisk;
import dev.maynard.testkit.simulator.queues.ModelTransaction.Verdict;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import javax.transaction.xa.XAException;
import org.jspecify.annotations.Nullable;

/**
 * One run of the queues. While nothing has gone wrong, every answer must be the model's. After a fault the node
 * recovers, perhaps through more faults, and what it then shows must be a state that the model allows.
 */
public final class QueueSimulation {
    /** The events that this has in common with the simulation of transactions. */
    public static final Set<Event> SHARED_EVENTS = Set.of(
            Event.DISK_ERROR,
            Event.FAILED_WRITE,
            Event.FAILED_SYNC,
            Event.KILL_AT_DISK,
            Event.POWER_CUT_AT_DISK,
            Event.KILL_IN_CALL,
            Event.POWER_CUT_IN_CALL,
            Event.PREPARE_REFUSED,
            Event.KILL,
            Event.POWER_CUT,
            Event.DISK_FULL,
            Event.CACHE_EVICTED,
            Event.SERVER_DOWN,
            Event.TOLD_COMMITTED,
            Event.TOLD_ROLLED_BACK,
            Event.TOLD_UNKNOWN,
            Event.LOG_REOPENED,
            Event.SEGMENT_DELETED,
            Event.START_FAILED);

    private static final int MAX_RECOVERY_ROUNDS = 200;
    private static final long MILLISECOND = 1_000_000;

    private final Fate fate;
    private final SimulatedDisk disk;
    private final DiskFaults script;
    private final int segmentBytes;
    private final QueueModel model;
    private final QueueUsers users;
    private final Ledger ledger;

    private @Nullable DirectoryStore store;
    private @Nullable QueueNode node;
    private boolean diskFull;

    /** Whether the model has to be reconciled, and whether that follows nothing worse than kills. */
    private boolean disturbed = true;

    private boolean cacheKept = true;
    private int faults;
    private int deaths;

    /** The script's faults strike besides those of the fate. */
    public QueueSimulation(Fate fate, SimulatedDisk disk, DiskFaults script) {
        this.fate = fate;
        this.disk = disk;
        this.script = script;
        this.segmentBytes = 512 << fate.below(4);
        this.model = new QueueModel(fate);
        this.users = new QueueUsers(fate, model, () -> disturbed);
        this.ledger = new Ledger(fate, this::threatenInCall);
    }

    /** Runs a seed, and returns the first rule that it saw broken. */
    public static Optional<String> run(long seed, Census census, @Nullable Consumer<String> transcript) {
        Fate fate = new Fate(seed, census, transcript);
        QueueSimulation simulation = new QueueSimulation(fate, new SimulatedDisk(fate.newRandom()), DiskFaults.NONE);
        for (int left = 40 + fate.below(80); left > 0; left--) simulation.step();
        simulation.finish();
        return Optional.ofNullable(fate.violation());
    }

    /** One call by a user, and the recovery from any fault that it meets. */
    public void step() {
        recover();
        attempt(() -> {
            QueueNode running = requireNonNull(node);
            if (fate.oneIn(10)) pass(running, 25 << fate.below(7));
            else if (fate.oneIn(20)) model.check(running.browse());
            else users.step(running);
        });
        if (fate.strikes(Event.KILL)) die(Fault.KILL);
        else if (fate.strikes(Event.POWER_CUT)) die(Fault.POWER_CUT);
        diskFull |= fate.strikes(Event.DISK_FULL);
    }

    /** Does something to the disk between two steps. */
    public void befall(Consumer<SimulatedDisk> mishap) {
        int before = deaths;
        mishap.accept(disk);
        if (deaths > before) struck(Fault.POWER_CUT);
    }

    /** Ends the faults with a power cut, and empties the queues. Then nothing but their definitions may be left. */
    public void finish() {
        fate.calmDown();
        diskFull = false;
        die(Fault.POWER_CUT);
        recover();
        attempt(() -> {
            QueueNode running = requireNonNull(node);
            for (ModelTransaction prepared : List.copyOf(model.transactions))
                users.end(running, prepared, fate.oneIn(2));
            model.check(running.browse());
            QueueOperations operator = running.queues().operations();
            for (String queue : List.of(Standing.FAST, Standing.SLOW, Standing.ERRORS)) operator.purge(queue);
            long records = requireNonNull(store)
                    .open(QueueEngine.LOG_NAME)
                    .statistics()
                    .liveRecords();
            if (records != 4) fate.violated("Three empty queues and a set keep " + records + " records.");
        });
    }

    private void pass(QueueNode running, long millis) {
        fate.elapse(millis * MILLISECOND);
        model.expire();
        running.coordinate();
        running.queues().maintain();
    }

    private void recover() {
        for (int round = 0; disturbed && fate.violation() == null; round++) {
            if (round == MAX_RECOVERY_ROUNDS / 2) fate.calmDown();
            if (round == MAX_RECOVERY_ROUNDS) fate.violated("Recovery does not come to an end.");
            if (fate.oneIn(2)) diskFull = false;
            if (fate.strikes(Event.CACHE_EVICTED)) disk.evict();
            attempt(this::tryToRecover);
            if (round > 0 && fate.oneIn(2)) ledger.down = false;
        }
    }

    private void tryToRecover() throws IOException, XAException {
        int before = faults;
        QueueNode running = node == null ? start() : node;
        if (fate.oneIn(2)) reopenQueues(running);
        // What was open when a log failed may now commit or not, but it must do so whole, and say so truly.
        for (ModelTransaction open : model.transactions) {
            if (open.verdict == Verdict.OPEN) users.end(running, open, fate.oneIn(2));
        }
        reopenQueues(running);
        running.defineQueues();
        running.coordinate();
        if (!running.alive) return;
        List<BranchName> listed = new ArrayList<>(running.queues().preparedBranches());
        for (ModelTransaction transaction : model.transactions) {
            if (transaction.global == null) finishForeign(running, transaction, listed.remove(transaction.branch));
        }
        Map<String, QueuedItem> shown = running.browse();
        for (ModelTransaction transaction : model.transactions) checkDatabaseFirst(transaction, shown);
        if (faults > before || !listed.isEmpty() || ledger.hasPrepared() || ledger.down) return;
        if (running.coordinator.operations().service().log().problem() != null) return;
        // From here on the model takes what it sees for durable.
        running.queues().operations().create(Standing.ERRORS);
        fate.say("the node has recovered");
        model.reconcile(shown, cacheKept);
        disturbed = false;
        cacheKept = true;
    }

    private QueueNode start() throws IOException {
        fate.say("the node starts");
        try {
            Disk mounted = disk.mount(this::fault, this::died);
            store = DirectoryStore.open(
                    mounted, SimulatedDisk.ROOT, "node", Duration.ZERO, fate.newRandom(), segmentBytes);
            int before = deaths;
            QueueNode started = new QueueNode(fate, store, ledger);
            if (deaths > before) throw new IOException("It died as it started.");
            node = started;
            return started;
        } catch (IOException | UncheckedIOException e) {
            fate.count(Event.START_FAILED);
            disk.kill();
            throw e;
        }
    }

    private void reopenQueues(QueueNode running) {
        boolean failed = running.queues().operations().problem().isPresent();
        fate.elapse(1000 * MILLISECOND);
        running.queues().maintain();
        if (failed && running.queues().operations().problem().isEmpty()) fate.count(Event.LOG_REOPENED);
    }

    /** Does what another manager's recovery would. */
    private void finishForeign(QueueNode running, ModelTransaction transaction, boolean listed) throws XAException {
        if (transaction.verdict == Verdict.VOTING)
            transaction.verdict = listed ? Verdict.PREPARED : Verdict.ROLLED_BACK;
        if (transaction.verdict == Verdict.PREPARED) {
            if (listed) fate.count(Event.QUEUE_BRANCH_RECOVERED);
            else fate.violated(transaction + " voted yes, and is no longer listed.");
        } else if (listed && transaction.verdict == Verdict.COMMITTED) {
            running.resource.newXaResource().commit(transaction.branch, false);
        } else if (listed) {
            running.resource.newXaResource().rollback(transaction.branch);
        }
    }

    private void checkDatabaseFirst(ModelTransaction transaction, Map<String, QueuedItem> shown) {
        if (transaction.row == null || !transaction.row.isInDoubt()) return;
        for (ModelItem put : transaction.puts) {
            if (shown.containsKey(put.toString())) fate.violated(put + " shows before its database has committed.");
            else if (transaction.verdict == Verdict.COMMITTED) fate.count(Event.ITEM_WAITED_FOR_DATABASE);
        }
    }

    private interface Attempt {
        void run() throws IOException, XAException;
    }

    private void attempt(Attempt attempt) {
        if (fate.violation() != null) return;
        try {
            attempt.run();
        } catch (IOException | UncheckedIOException | XAException | QueueException e) {
            fate.say("refused:", String.valueOf(e.getMessage()));
            if (!disturbed) fate.violated("With no fault, a call failed: " + e);
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof CorruptLogException) fate.violated(cause.toString());
            }
        } catch (RuntimeException e) {
            fate.violated("Unexpected " + e + " at "
                    + Arrays.stream(e.getStackTrace()).limit(4).toList());
        }
    }

    private void threatenInCall() {
        if (fate.strikes(Event.KILL_IN_CALL)) {
            die(Fault.KILL);
        } else if (fate.strikes(Event.POWER_CUT_IN_CALL)) {
            die(Fault.POWER_CUT);
        } else if (!ledger.down && fate.strikes(Event.SERVER_DOWN)) {
            ledger.down = true;
            struck(Fault.KILL);
        }
    }

    private void die(Fault fault) {
        struck(fault);
        if (fault == Fault.KILL) disk.kill();
        else disk.cutPower();
    }

    private void died() {
        fate.say("the node is gone");
        deaths++;
        if (node != null) node.alive = false;
        node = null;
        for (ModelTransaction open : model.transactions) {
            if (open.verdict == Verdict.OPEN) open.verdict = Verdict.ROLLED_BACK;
        }
    }

    private void struck(Fault fault) {
        faults++;
        disturbed = true;
        cacheKept &= fault == Fault.KILL;
    }

    private Fault fault(Operation operation, Path path) {
        Fault fault = script.at(operation, path);
        if (fault == Fault.NONE) fault = choose(operation);
        if (fault != Fault.NONE) {
            fate.say("disk:", operation, path, "->", fault);
            struck(fault);
        } else if (operation == Operation.SYNC) {
            fate.say("disk:", operation, path);
        } else if (operation == Operation.DELETE && path.toString().endsWith(".segment")) {
            fate.count(Event.SEGMENT_DELETED);
        }
        return fault;
    }

    private Fault choose(Operation operation) {
        if (diskFull && operation.needsSpace()) return Fault.ERROR;
        // Recovery and browsing do many operations, and must get through them often enough for some work to be done.
        if ((disturbed || operation == Operation.READ) && !fate.oneIn(8)) return Fault.NONE;
        if (operation == Operation.SYNC && fate.strikes(Event.FAILED_SYNC)) return Fault.ERROR;
        if (operation == Operation.WRITE && fate.strikes(Event.FAILED_WRITE)) return Fault.ERROR;
        if (fate.strikes(Event.DISK_ERROR)) return Fault.ERROR;
        if (fate.strikes(Event.KILL_AT_DISK)) return Fault.KILL;
        return fate.strikes(Event.POWER_CUT_AT_DISK) ? Fault.POWER_CUT : Fault.NONE;
    }
}
