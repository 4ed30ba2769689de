package dev.maynard.testkit.simulator.nodes;

import static java.util.Objects.requireNonNull;

import dev.maynard.dtm.internal.Engine;
import dev.maynard.dtm.internal.Settings;
import dev.maynard.dtm.internal.branch.TransactionId;
import dev.maynard.dtm.internal.environment.Environment;
import dev.maynard.dtm.operations.HostingReport;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.operations.ServiceReport.LogReport;
import dev.maynard.testkit.simulator.chance.Event;
import dev.maynard.testkit.simulator.chance.Fate;
import dev.maynard.testkit.simulator.resources.Address;
import dev.maynard.testkit.simulator.resources.Client;
import dev.maynard.testkit.simulator.run.Request;
import dev.maynard.testkit.simulator.run.Requester;
import dev.maynard.testkit.simulator.schedule.Life;
import dev.maynard.testkit.simulator.schedule.Schedule;
import dev.maynard.testkit.simulator.store.Call;
import dev.maynard.testkit.simulator.store.Caller;
import dev.maynard.testkit.simulator.store.Membership;
import dev.maynard.testkit.simulator.truth.Deal;
import jakarta.transaction.NotSupportedException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One process on the shared store: the production engine, with the schedule's steps in place of its threads. */
final class Peer implements Requester, Caller {
    /** Twice the service's, which halves the cost of a seed and makes nothing happen sooner. */
    private static final long TICK_NANOS = 50 * Schedule.MILLISECOND;

    /** Never reached, since a timeout's rollback is awaited by the real clock. */
    private static final Duration TIMEOUT = Duration.ofHours(1);

    private static final Duration SCAN_INTERVAL = Duration.ofSeconds(5);
    private static final int MAX_TASK_DELAY_NANOS = 2_000_000;

    final Deployment deployment;
    final Life life;
    final Membership membership;
    final SkewedClock clock;

    private final World world;
    private final Fate fate;
    private final BooleanSupplier rouseOthers;
    private final List<Address.Pool> pools = new ArrayList<>();
    private final Map<Transaction, Deal> open = new LinkedHashMap<>();
    private @Nullable Engine engine;
    private int tasks;
    private int generation;
    private boolean stopping;
    private boolean closing;
    private Runnable trap = () -> {};

    Peer(String name, Deployment deployment, World world, BooleanSupplier rouseOthers) {
        this.rouseOthers = rouseOthers;
        this.deployment = deployment;
        this.world = world;
        this.fate = world.fate();
        this.life = new Life(name, fate, world.schedule());
        this.clock = new SkewedClock(fate);
        this.membership = world.store().join(this);
        life.after(0, this::start);
    }

    private void start() {
        fate.say(this, "starts, for", deployment.application(), "with", deployment.resources());
        Environment environment = new Environment(clock, fate.newRandom(), this::inBackground, task -> {});
        // Every node has the same name, as pods that come back may.
        Settings settings = new Settings(
                "node", TIMEOUT, SCAN_INTERVAL, Duration.ZERO, true, deployment.application(), Settings.DEFAULT_LEASE);
        try {
            membership.beat();
            engine = new Engine(membership, environment, settings);
        } catch (IOException e) {
            fate.count(Event.START_FAILED);
            die();
            return;
        }
        for (Address address : deployment.resources()) {
            life.after(fate.strikes(Event.LATE_REGISTRATION) ? world.someWhile() / 4 : 0, () -> register(address));
        }
        life.after(0, this::tick);
    }

    private void register(Address address) {
        if (stopping) return;
        Address.Pool pool = address.namedPoolFor(this);
        engine().register(pool.manager());
        pools.add(pool);
    }

    private void tick() {
        if (stopping) return;
        life.after(TICK_NANOS, this::tick);
        engine().tick();
    }

    private Engine engine() {
        return requireNonNull(engine);
    }

    private void inBackground(Runnable task) {
        // Closing waits for its last passes by the real clock, so they cannot be left in the schedule.
        if (closing) task.run();
        else asTask(fate.below(MAX_TASK_DELAY_NANOS), task);
    }

    private void asTask(long afterNanos, Runnable task) {
        tasks++;
        life.after(afterNanos, () -> {
            task.run();
            tasks--;
        });
    }

    boolean hasStarted() {
        return engine != null;
    }

    boolean isServing() {
        return hasStarted() && life.isRunning() && !stopping;
    }

    /** Whether it lives, and is not about to stop. */
    boolean isStaying() {
        return life.isAlive() && !stopping;
    }

    /** Has an operator look in, on a thread of the node's. */
    void visit(Consumer<Operations> operator) {
        if (isServing()) asTask(0, () -> operator.accept(engine().operations()));
    }

    /** Runs one transaction from its beginning to its end, on the present step. */
    void serve() {
        if (!isServing()) return;
        TransactionManager manager = engine().transactions();
        try {
            manager.begin();
            Transaction transaction = manager.suspend();
            TransactionId id = requireNonNull(TransactionId.parse(transaction.toString()));
            Deal deal = world.books().open(id.toString());
            fate.say(deal, "begins on", this, "as", id);
            world.estate().admitStrangerLike(id);
            Request request =
                    new Request(fate, this, deal, transaction, id.origin().epoch());
            open.put(transaction, deal);
            request.work();
            request.complete();
            open.remove(transaction);
            request.audit();
        } catch (NotSupportedException | RollbackException | SystemException e) {
            fate.violated("A transaction failed in a way that says nothing of its outcome: " + e);
        }
    }

    /** Shuts down as the real service does, but only when that has no thread to wait for. Commits may be under way. */
    void shutDown() {
        stopping = true;
        if (tasks > 0 || open.keySet().stream().anyMatch(Peer::hasYetToComplete)) {
            life.after(TICK_NANOS, this::shutDown);
            return;
        }
        fate.say(this, "shuts down");
        closing = true;
        engine().close();
        try {
            membership.close();
        } catch (IOException e) {
            fate.say(this, "cannot leave the store");
        }
        die();
    }

    private static boolean hasYetToComplete(Transaction transaction) {
        try {
            int status = transaction.getStatus();
            return status == Status.STATUS_ACTIVE || status == Status.STATUS_MARKED_ROLLBACK;
        } catch (SystemException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Kills the process, or its whole machine, of which the store then hears nothing. */
    void kill() {
        if (fate.oneIn(4)) membership.dieUnseen();
        die();
    }

    void die() {
        if (!isAlive()) return;
        fate.say(this, "is gone");
        life.end();
        world.estate().reap();
        if (engine != null) engine.operations().hosting().ifPresent(this::count);
    }

    private void count(HostingReport report) {
        if (report.fenced() > 0) fate.count(Event.NODE_FENCED);
        for (HostingReport.Takeover takeover : report.recent()) {
            if (takeover.ended() == null && !fate.isCalm()) fate.count(Event.HOST_KILLED);
            fate.count(
                    switch (takeover.cause()) {
                        case CONNECTION_ENDED -> Event.TAKEN_AS_CONNECTION_ENDED;
                        case LEASE_LAPSED -> Event.TAKEN_AS_LEASE_LAPSED;
                        case HANDED_OVER -> Event.TAKEN_AS_HANDED_OVER;
                        case HOST_LACKS_RESOURCE -> Event.TAKEN_AS_HOST_LACKS_RESOURCE;
                        case LATE_BRANCH -> Event.TAKEN_FOR_LATE_BRANCH;
                        case RESUMED -> Event.TAKEN_AGAIN_BY_ITS_HOST;
                    });
        }
    }

    /** Runs just before and just after each of its calls takes effect, from now on. */
    void atEachCall(Runnable action) {
        trap = action;
    }

    @Override
    public void pause() {
        // Recovery's scans are so common that they must be spared most faults.
        if (!open.isEmpty() || fate.isCalm() || membership.hasJustTakenOver() || fate.oneIn(4)) pause(Call.FREE);
    }

    @Override
    public void pause(Call call) {
        if (!isAlive()) return;
        trap.run();
        if (membership.hasJustTakenOver() && fate.strikes(Event.HOST_AMBUSHED)) ambush(call);
        else if (membership.hasJustTakenOver() && fate.strikes(Event.OWNER_WOKEN_UNDER_HOST)) yieldToSleepers(call);
        else if (isDeciding() && fate.strikes(Event.COMMIT_AMBUSHED)) sleepThroughTakeover();
        else if (fate.strikes(Event.NODE_KILLED_IN_CALL)) kill();
        else if (fate.strikes(Event.NODE_FROZEN_IN_CALL)) freezeHere();
        else if (mayStall(call) && fate.strikes(Event.THREAD_STALLED)) life.stall(world.someWhile() / 2);
    }

    private boolean isDeciding() {
        return open.values().stream().anyMatch(Deal::isInDoubt);
    }

    /** Long enough for a host to come and go, and the answer that it was waiting for may be lost. */
    private void sleepThroughTakeover() {
        membership.cutOff(0, true);
        life.freezeHere(Schedule.MILLISECOND * (1000 + fate.below(2500)));
        if (fate.oneIn(2)) return;
        generation++;
        world.estate().reap();
    }

    @Override
    public int generation() {
        return generation;
    }

    private void freezeHere() {
        // Then even a short freeze costs it its logs.
        if (fate.oneIn(2)) membership.cutOff(0, true);
        life.freezeHere(world.someWhile());
    }

    private void yieldToSleepers(Call call) {
        if (rouseOthers.getAsBoolean()) await(call, Schedule.MILLISECOND << fate.below(4));
    }

    /** The first moments of a takeover are short, and are when most can go wrong. */
    private void ambush(Call call) {
        if (fate.oneIn(5)) kill();
        else if (fate.oneIn(4)) membership.cutOff(world.someWhile(), true);
        else if (fate.oneIn(2)) freezeHere();
        else await(call, world.someWhile());
    }

    @Override
    public void await(Call call, long nanos) {
        if (mayStall(call)) life.stall(nanos);
        else life.freezeHere(nanos);
    }

    private boolean mayStall(Call call) {
        return call != Call.LOCKED && !closing;
    }

    @Override
    public boolean isAlive() {
        return life.isAlive();
    }

    @Override
    public boolean isRivalOf(Client other) {
        return !equals(other);
    }

    @Override
    public String label(String connection) {
        return this + ": " + connection;
    }

    @Override
    public List<Address.Pool> pools() {
        return pools;
    }

    @Override
    public LogReport log() {
        return engine().operations().service().log();
    }

    @Override
    public void workWhile(BooleanSupplier condition) {
        if (isAlive() && condition.getAsBoolean()) fate.violated("A transaction on " + this + " was stopped unasked.");
    }

    @Override
    public String toString() {
        return life.toString();
    }
}
