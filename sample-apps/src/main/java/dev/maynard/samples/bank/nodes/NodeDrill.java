package dev.maynard.samples.bank.nodes;

import dev.maynard.samples.bank.audit.Audit;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.storage.Database;
import dev.maynard.samples.bank.storage.Premises;
import dev.maynard.samples.bank.storage.Premises.IfAbsent;
import dev.maynard.samples.bank.storage.Scratch;
import dev.maynard.testkit.process.JavaProcess;
import dev.maynard.testkit.server.PostgresServer;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Strikes one of three loaded bank nodes while it has branches in doubt, and watches the others finish its work. */
public final class NodeDrill {
    private static final Duration LIMIT = Duration.ofMinutes(1);
    private static final Duration POLL = Duration.ofMillis(20);

    /** For the statements that a node sent just before it was stopped. */
    private static final Duration SETTLING = Duration.ofMillis(100);

    /** How long to show a frozen node's locks being held, when nothing will ever end them. */
    private static final Duration STANDSTILL = Duration.ofSeconds(5);

    private static final int ANSWERS_TO_FIND_STRIDE = 25 * Payers.COUNT;

    private final Strike strike;
    private final List<BankNode> nodes;
    private final BankNode victim;
    private final String log;
    private final Payers payers;
    private final Connection server;
    private final Console console;

    private interface Condition {
        boolean holds() throws InterruptedException, IOException, SQLException;
    }

    private NodeDrill(Strike strike, List<BankNode> nodes, Payers payers, Connection server, Console console)
            throws InterruptedException, IOException {
        this.strike = strike;
        this.nodes = nodes;
        this.victim = nodes.get(0);
        this.log = victim.log();
        this.payers = payers;
        this.server = server;
        this.console = console;
    }

    /**
     * Returns whether every check passed.
     *
     * @param databaseTimeout how long the databases let a transaction idle, or wait for a lock; zero for ever
     */
    public static boolean run(Strike strike, Duration databaseTimeout, long seed, Console console)
            throws InterruptedException, IOException, SQLException {
        console.say("Starting PostgreSQL, and three bank nodes that share a log in it. The seed is " + seed + ".");
        try (Scratch scratch = new Scratch();
                PostgresServer postgres = PostgresServer.start();
                Connection server = postgres.dataSource("postgres").getConnection();
                Premises premises = Premises.onServers(
                        Database.server(postgres.createDatabase("east")),
                        Database.server(postgres.createDatabase("west")),
                        scratch.path(),
                        IfAbsent.LOAD)) {
            if (!databaseTimeout.isZero()) limitTransactions(server, databaseTimeout, console);
            try (Nodes nodes = new Nodes(premises.location(), postgres.createDatabase("log"), scratch.path());
                    Payers payers = new Payers(nodes.all(), seed)) {
                Outcome outcome = new NodeDrill(strike, nodes.all(), payers, server, console)
                        .play(strike == Strike.FREEZE && databaseTimeout.isZero() ? STANDSTILL : LIMIT);
                Effects effects = Effects.of(payers.told(), Effects.history(premises.location()));
                return outcome.report(strike, seed, effects, Audit.of(premises), console);
            }
        }
    }

    /** Without the second, each of a frozen node's waiters would get the lock in turn, and idle with it afresh. */
    private static void limitTransactions(Connection server, Duration timeout, Console console) throws SQLException {
        try (Statement statement = server.createStatement()) {
            for (String database : List.of("east", "west")) {
                for (String setting : List.of("idle_in_transaction_session_timeout", "lock_timeout")) {
                    statement.execute("alter database " + database + " set " + setting + " = " + timeout.toMillis());
                }
            }
        }
        console.say("The bank's databases have idle_in_transaction_session_timeout and lock_timeout at "
                + timeout.toSeconds() + " s. PostgreSQL's default is neither.");
    }

    private Outcome play(Duration lockLimit) throws InterruptedException, IOException, SQLException {
        for (BankNode node : nodes) require(payers.payAt(node, LIMIT), node.name() + " commits nothing");
        console.say(Payers.COUNT + " clients are sending transfers between the two databases.");
        payers.start();
        require(awaitAnswers(), "The clients get too few answers");

        Outcome outcome = strike();
        watch(outcome, lockLimit);
        if (outcome.locksFreedMillis != null) {
            if (awaitAnswers())
                outcome.timeline.add("The survivors have answered " + ANSWERS_TO_FIND_STRIDE + " more transfers.");
            else outcome.failures.add("The survivors stopped serving.");
        }
        if (strike == Strike.FREEZE) wake(outcome);
        payers.finish(LIMIT);
        outcome.retried = payers.retried();
        outcome.stallMillis = payers.longestStall(outcome.timeline.strike).toMillis();
        hearNodes(outcome);
        return outcome;
    }

    /** A branch is prepared for milliseconds. So the node is stopped, and let go again unless it was caught with one. */
    private Outcome strike() throws InterruptedException, IOException, SQLException {
        JavaProcess process = victim.bank().process();
        Instant end = Instant.now().plus(LIMIT);
        while (true) {
            require(
                    await(Duration.between(Instant.now(), end), () -> isWorthStriking(footprint())),
                    victim.name() + " was never caught with a prepared branch");
            Instant struck = Instant.now();
            process.freeze();
            Thread.sleep(SETTLING.toMillis());
            Footprint held = footprint();
            if (!isWorthStriking(held)) {
                process.wake();
                continue;
            }
            if (strike == Strike.KILL) process.kill();
            Outcome outcome = new Outcome(new Timeline(struck), held);
            String event = victim.name() + " is " + strike.done + " with " + Text.count(held.inDoubt(), "transaction")
                    + " in doubt (" + Text.count(held.branches(), "prepared branch", "prepared branches") + ") and "
                    + held.unprepared() + " not prepared.";
            outcome.timeline.add(struck, event);
            console.say(event);
            return outcome;
        }
    }

    /** A freeze that missed all unprepared work would show only the easy half of the problem. */
    private boolean isWorthStriking(Footprint held) {
        return held.branches() > 0 && (strike == Strike.KILL || held.unprepared() > 0);
    }

    /** Goes on while the node has anything at all, since an unprepared transaction may yet turn into a late branch. */
    private void watch(Outcome outcome, Duration lockLimit) throws InterruptedException, SQLException {
        Instant branchesGone = null;
        Instant unpreparedGone = null;
        Instant end = outcome.timeline.strike.plus(LIMIT);
        Footprint held = outcome.atStrike;
        while ((branchesGone == null || unpreparedGone == null) && Instant.now().isBefore(end)) {
            pause();
            held = footprint();
            Instant now = Instant.now();
            if (held.unprepared() > 0) unpreparedGone = null;
            else if (unpreparedGone == null) unpreparedGone = now;
            if (held.branches() > 0) {
                branchesGone = null;
            } else if (branchesGone == null) {
                branchesGone = now;
                end = now.plus(lockLimit);
            }
        }
        if (branchesGone == null) {
            outcome.failures.add("Nobody finished the branches of " + victim.name() + ".");
            return;
        }
        long recovery = outcome.timeline.add(branchesGone, "The databases list no branch of " + victim.name() + ".");
        outcome.recoveryMillis = recovery;
        if (unpreparedGone == null) {
            outcome.timeline.add(victim.name() + " still holds locks in "
                    + Text.count(held.unprepared(), "unprepared transaction") + ", which no other node can end.");
        } else if (outcome.atStrike.unprepared() == 0) {
            outcome.locksFreedMillis = recovery;
        } else {
            long ended =
                    outcome.timeline.add(unpreparedGone, "PostgreSQL has rolled back its unprepared transactions.");
            outcome.locksFreedMillis = Math.max(recovery, ended);
        }
    }

    private void wake(Outcome outcome) throws InterruptedException, IOException, SQLException {
        victim.bank().process().wake();
        outcome.timeline.add(victim.name() + " is woken (SIGCONT).");
        if (await(LIMIT, () -> !victim.log().equals(log))) {
            outcome.timeline.add(victim.name() + " has found that it was fenced, and has a new log.");
        } else {
            outcome.failures.add(victim.name() + " never took a new log.");
        }
        if (payers.payAt(victim, LIMIT)) outcome.timeline.add(victim.name() + " commits a transfer again.");
        else outcome.failures.add(victim.name() + " did not serve again.");
    }

    /** Takes the takeovers and any heuristic outcomes from the nodes' own reports. */
    private void hearNodes(Outcome outcome) throws InterruptedException, IOException, SQLException {
        boolean hosted = false;
        for (BankNode node : nodes) {
            if (!node.bank().process().isAlive()) continue;
            if (!await(
                    LIMIT, () -> node.overview().requiredAt("/service/inDoubt").asInt() == 0)) {
                outcome.failures.add(node.name() + " still has transactions in doubt.");
            }
            JsonNode overview = node.overview();
            outcome.heuristic += overview.requiredAt("/service/heuristic").asLong();
            for (JsonNode takeover : overview.requiredAt("/hosting/recent")) {
                boolean victims = takeover.required("log").asString().equals(log);
                hosted |= victims;
                String what = victims ? "the log of " + victim.name() : "another log, such as the queues'";
                outcome.timeline.add(
                        Instant.parse(takeover.required("began").asString()),
                        node.name() + " fences and hosts " + what + ": "
                                + why(takeover.required("cause").asString()) + ".");
                if (takeover.hasNonNull("ended")) {
                    outcome.timeline.add(
                            Instant.parse(takeover.required("ended").asString()),
                            node.name() + " has done with " + what + ".");
                }
            }
        }
        if (!hosted) outcome.failures.add("No node reports that it hosted the log of " + victim.name() + ".");
    }

    private static String why(String cause) {
        return switch (cause) {
            case "CONNECTION_ENDED" -> "its connection to the store has ended";
            case "LEASE_LAPSED" -> "its lease has lapsed";
            case "LATE_BRANCH" -> "it was drained, but a scan had listed a branch of it";
            default -> cause;
        };
    }

    private Footprint footprint() throws SQLException {
        return Footprint.of(victim.name(), log, server);
    }

    private boolean awaitAnswers() throws InterruptedException, IOException, SQLException {
        int enough = payers.answered() + ANSWERS_TO_FIND_STRIDE;
        return await(LIMIT, () -> payers.answered() >= enough);
    }

    private boolean await(Duration limit, Condition condition) throws InterruptedException, IOException, SQLException {
        for (Instant end = Instant.now().plus(limit); Instant.now().isBefore(end); pause()) {
            if (condition.holds()) return true;
        }
        return false;
    }

    private void pause() throws InterruptedException {
        console.stopIfCancelled();
        Thread.sleep(POLL.toMillis());
    }

    private static void require(boolean met, String otherwise) {
        if (!met) throw new IllegalStateException(otherwise);
    }
}
