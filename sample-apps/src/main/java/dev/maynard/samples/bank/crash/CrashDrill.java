package dev.maynard.samples.bank.crash;

import dev.maynard.samples.bank.audit.Audit;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.crash.BankProcess.Opening;
import dev.maynard.samples.bank.storage.Database;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.Premises;
import dev.maynard.samples.bank.storage.Premises.IfAbsent;
import dev.maynard.samples.bank.storage.PreparedBranches;
import dev.maynard.samples.bank.storage.Scratch;
import dev.maynard.testkit.server.PostgresServer;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Kills a loaded bank and its PostgreSQL servers, round after round, and then holds it to every answer it gave. */
public final class CrashDrill {
    /** Recording a class archive costs about as much as it saves in this many rounds. */
    private static final int ROUNDS_WORTH_AN_ARCHIVE = 8;

    private static final int ANSWERS_TO_FIND_STRIDE = 3 * Clients.COUNT;

    private static final Duration MAX_AIM = Duration.ofSeconds(2);

    private final PostgresServer east;
    private final PostgresServer west;
    private final Premises premises;
    private final Location location;
    private final Console console;
    private final Interlude interlude;
    private final long seed;
    private final Clients clients;
    private final LongSummaryStatistics recoveryMillis = new LongSummaryStatistics();
    private int played;
    private long inDoubtAtFaults;

    private CrashDrill(
            PostgresServer east,
            PostgresServer west,
            Premises premises,
            Console console,
            Interlude interlude,
            long seed) {
        this.east = east;
        this.west = west;
        this.premises = premises;
        this.location = premises.location();
        this.console = console;
        this.interlude = interlude;
        this.seed = seed;
        this.clients = new Clients(new Workload(seed, Set.of(), true), Long.MAX_VALUE);
    }

    /** Returns whether every check passed. */
    public static boolean run(int rounds, long seed, Console console)
            throws InterruptedException, IOException, SQLException {
        try (Scratch scratch = new Scratch()) {
            try {
                if (run(rounds, seed, scratch, console, location -> {})) return true;
                keep(scratch, console);
                return false;
            } catch (IllegalStateException e) {
                if (!console.isCancelled()) keep(scratch, console);
                throw e;
            }
        }
    }

    private static void keep(Scratch scratch, Console console) {
        scratch.keep();
        console.note("The transaction log and the bank's warnings are kept in " + scratch.path());
    }

    static boolean run(int rounds, long seed, Scratch scratch, Console console, Interlude interlude)
            throws InterruptedException, IOException, SQLException {
        console.say("Crash drill: " + Text.count(rounds, "round") + ", seed " + seed
                + ". Starting two PostgreSQL servers.");
        try (PostgresServer east = PostgresServer.start();
                PostgresServer west = PostgresServer.start();
                Premises premises = Premises.onServers(
                        Database.server(east.url("postgres")),
                        Database.server(west.url("postgres")),
                        scratch.path(),
                        IfAbsent.LOAD)) {
            return new CrashDrill(east, west, premises, console, interlude, seed).run(Round.plan(seed, rounds));
        }
    }

    private boolean run(List<Round> plan) throws InterruptedException, IOException, SQLException {
        List<String> jvmOptions = plan.size() < ROUNDS_WORTH_AN_ARCHIVE
                ? List.of()
                : ClassArchive.record(location, premises.directory(), clients, console);
        int processes = plan.stream().mapToInt(Round::bankKills).sum() + 1;
        long start = System.nanoTime();
        long heuristic;
        try (Understudies understudies =
                new Understudies(processes, location, premises.directory(), jvmOptions, console)) {
            heuristic = play(plan, understudies);
        }
        double secondsPerRound = (System.nanoTime() - start) / 1e9 / Math.max(1, played);

        Reckoning reckoning = Reckoning.of(
                clients.told(),
                clients.unanswered(),
                heuristic,
                Audit.of(premises, clients.told().keySet()));
        reckoning.print(console);
        boolean passed = reckoning.passed() && played == plan.size();
        int bankKills = plan.stream().limit(played).mapToInt(Round::bankKills).sum();
        int serverKills =
                plan.stream().limit(played).mapToInt(Round::serverKills).sum();
        console.say(String.format(
                Locale.ROOT,
                "%s of the bank and %,d of a server left %s in doubt.",
                Text.count(bankKills, "kill"),
                serverKills,
                Text.count(inDoubtAtFaults, "transaction")));
        console.say(String.format(
                Locale.ROOT,
                "Recovery took %,.0f ms on average and %,d ms at most. A round took %.1f s.",
                recoveryMillis.getAverage(),
                recoveryMillis.getMax(),
                secondsPerRound));
        console.say("The drill " + (passed ? "passed" : "FAILED") + ", with seed " + seed + ".");

        Map<String, Object> json = reckoning.toJson();
        json.put("inDoubtAtFault", inDoubtAtFaults);
        json.put("recoveryMillis", recoveryMillis.getMax());
        json.put("rounds", played);
        json.put("bankKills", bankKills);
        json.put("serverKills", serverKills);
        json.put("seed", seed);
        json.put("passed", passed);
        console.result(json);
        return passed;
    }

    /** Each process recovers from the round before, and then falls in its own. Returns the heuristic outcomes. */
    private long play(List<Round> plan, Understudies understudies)
            throws InterruptedException, IOException, SQLException {
        while (true) {
            Round round;
            try (BankProcess bank = understudies.next()) {
                bank.open(location, false);
                Opening opening = bank.awaitOpening();
                recoveryMillis.accept(opening.recovery().millis());
                if (opening.leftPrepared() > 0) return bank.stop();
                if (played == plan.size()) {
                    clients.finish(bank);
                    return bank.stop();
                }
                round = plan.get(played++);
                strike(round, bank);
            }
            int inDoubt = PreparedBranches.in(location).transactions();
            inDoubtAtFaults += inDoubt;
            if (round.fault() == Round.Fault.BANK_TWICE) killDuringRecovery(understudies, round.gap());
            interlude.play(location);
            console.say(String.format(
                    Locale.ROOT,
                    "  round %3d/%d: %,7d answered, %d in doubt after killing %s",
                    played,
                    plan.size(),
                    clients.told().size(),
                    inDoubt,
                    round.victims()));
        }
    }

    /** Leaves the bank dead, and both servers up. */
    private void strike(Round round, BankProcess bank) throws InterruptedException, SQLException {
        PostgresServer server = round.server() == Region.EAST ? east : west;
        workForAnswers(bank);
        workFor(bank, round.load());
        if (round.aimed()) workUntilPrepared(bank, location.database(round.server()));
        switch (round.fault()) {
            case BANK, BANK_TWICE -> clients.kill(bank);
            case SERVER -> {
                workDuring(bank, server::kill);
                workDuring(bank, server::restart);
                // Not one transfer may stay stuck behind the locks of a branch that the outage left prepared.
                clients.finish(bank);
                workForAnswers(bank);
                workFor(bank, round.gap());
                clients.kill(bank);
            }
            case SERVER_AND_BANK -> {
                workDuring(bank, server::kill);
                workFor(bank, round.gap());
                clients.kill(bank);
                server.restart();
            }
            case EVERYTHING -> {
                clients.kill(bank);
                east.kill();
                west.kill();
                east.restart();
                west.restart();
            }
        }
    }

    private void killDuringRecovery(Understudies understudies, Duration after) throws InterruptedException {
        try (BankProcess bank = understudies.next()) {
            bank.open(location, false);
            Thread.sleep(after.toMillis());
            bank.kill();
        }
    }

    private void workForAnswers(BankProcess bank) throws InterruptedException {
        int enough = clients.told().size() + ANSWERS_TO_FIND_STRIDE;
        clients.workUntil(bank, () -> clients.told().size() >= enough);
    }

    private void workFor(BankProcess bank, Duration time) throws InterruptedException {
        long end = System.nanoTime() + time.toNanos();
        clients.workUntil(bank, () -> System.nanoTime() - end >= 0);
    }

    /** A transfer is prepared for only a small part of its life, which blind kills would mostly miss. */
    private void workUntilPrepared(BankProcess bank, Database database) throws InterruptedException, SQLException {
        long end = System.nanoTime() + MAX_AIM.toNanos();
        try (Connection connection = database.connect();
                Statement query = connection.createStatement()) {
            while (System.nanoTime() - end < 0
                    && !query.executeQuery("select from pg_prepared_xacts").next()) {
                workFor(bank, Duration.ofMillis(1));
            }
        }
    }

    private void workDuring(BankProcess bank, Runnable action) throws InterruptedException {
        CompletableFuture<Void> acting = CompletableFuture.runAsync(action);
        try {
            clients.workUntil(bank, acting::isDone);
        } finally {
            acting.join();
        }
    }
}
