package dev.maynard.samples.bank.crash;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.serve.ServedBank;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.Premises;
import dev.maynard.samples.bank.storage.Premises.IfAbsent;
import dev.maynard.samples.bank.storage.PreparedBranches;
import dev.maynard.samples.bank.storage.Scratch;
import dev.maynard.samples.bank.storage.Site;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;

/** Pushes queued transfers through a served bank that is killed again and again, and checks that each ran once. */
public final class QueueDrill {
    /** With fewer between two kills, the bank could be idle when the second came. */
    public static final int MIN_TRANSFERS_PER_LIFE = 50;

    /** No process lives long enough for the second compiler to pay. */
    private static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

    /** Recording a class archive costs about as much as it saves in this many restarts. */
    private static final int KILLS_WORTH_AN_ARCHIVE = 6;

    private static final int REHEARSED_TRANSFERS = 10;
    private static final Duration MAX_STALL = Duration.ofMinutes(2);
    private static final int MAX_COMPLAINTS_SHOWN = 10;

    private final Location location;
    private final ServedBank bank;
    private final QueueClients clients;
    private final Console console;
    private final LongSummaryStatistics recoveryMillis = new LongSummaryStatistics();
    private int killed;
    private int killedInFlight;
    private long inDoubtAtFaults;
    private long queuedAtFaults;

    private QueueDrill(Location location, ServedBank bank, QueueClients clients, Console console) {
        this.location = location;
        this.bank = bank;
        this.clients = clients;
        this.console = console;
    }

    /** Returns whether every check passed. */
    public static boolean run(Site site, int transfers, int kills, long seed, Console console)
            throws InterruptedException, SQLException {
        long start = System.nanoTime();
        console.say("Queue drill: " + Text.count(transfers, "transfer") + " through " + Text.count(kills, "kill")
                + ", seed " + seed + ".");
        Location location = unusedBank(site);
        SplittableRandom random = new SplittableRandom(seed);
        List<QueuedOrder> plan = QueuedOrder.draw(transfers, random);
        QueueDrill drill;
        try (Scratch scratch = new Scratch()) {
            Optional<String> jars =
                    kills < KILLS_WORTH_AN_ARCHIVE ? Optional.empty() : ClassArchive.jarsOnly(scratch.path());
            Path archive = scratch.path().resolve("classes.jsa");
            try (ServedBank bank = ServedBank.launch(site, jvmOptions(jars, "-XX:ArchiveClassesAtExit=" + archive));
                    QueueClients clients = new QueueClients(bank.url(), bank.password(), plan)) {
                drill = new QueueDrill(location, bank, clients, console);
                clients.start();
                int rehearsed =
                        jars.isEmpty() ? 0 : drill.rehearse(jvmOptions(jars, "-XX:SharedArchiveFile=" + archive));
                drill.play(rehearsed, transfers, kills, random);
            }
        }
        try (Premises premises = site.open(IfAbsent.REFUSE)) {
            QueueReckoning reckoning =
                    QueueReckoning.of(premises, plan, drill.clients.accepted(), drill.clients.done());
            return drill.report(reckoning, kills, seed, Duration.ofNanos(System.nanoTime() - start));
        }
    }

    private static Location unusedBank(Site site) throws SQLException {
        try (Premises premises = site.open(IfAbsent.LOAD)) {
            Location location = premises.location();
            if (location.chart().kind() == Chart.Kind.DEMO
                    && QueueReckoning.history(location).isEmpty()) return location;
            throw new BadInputException(
                    "This drill accounts for every entry in the history, so it needs a new bank, and the one in "
                            + location.east() + " has been used. Give it empty databases or a new directory.");
        }
    }

    private static List<String> jvmOptions(Optional<String> jars, String archiveOption) {
        List<String> options = new ArrayList<>(QUICK_START);
        jars.ifPresent(classPath -> options.addAll(List.of("-cp", classPath, archiveOption)));
        return options;
    }

    /** Runs a few transfers and stops the bank, which saves its classes for the rest to map in. Returns how many. */
    private int rehearse(List<String> laterOptions) throws InterruptedException {
        clients.allow(REHEARSED_TRANSFERS);
        await(() -> clients.done().size() == REHEARSED_TRANSFERS);
        clients.bankIsDown(true);
        bank.reopenWith(laterOptions);
        clients.bankIsDown(false);
        return REHEARSED_TRANSFERS;
    }

    /** Each process gets an equal share of the transfers, and all but the last are killed part of the way through it. */
    private void play(int sent, int transfers, int kills, SplittableRandom random)
            throws InterruptedException, SQLException {
        int share = (transfers - sent) / (kills + 1);
        while (killed < kills) {
            int mark = sent + killed * share + random.nextInt(share / 4, share * 3 / 4);
            int doneBefore = clients.done().size();
            clients.allow(share);
            if (!await(() -> clients.accepted().size() >= mark)) return;
            // A process that has run nothing yet could only be caught queueing.
            if (!await(() -> clients.done().size() > doneBefore)) return;
            killAndRestart(kills);
        }
        clients.allow(transfers - sent - kills * share);
        await(clients::haveFinished);
    }

    private void killAndRestart(int kills) throws SQLException {
        clients.bankIsDown(true);
        bank.kill();
        killed++;
        int inDoubt = PreparedBranches.in(location).transactions();
        Set<QueuedOrder.Posting> posted = QueueReckoning.history(location).keySet();
        long queued = clients.accepted().stream()
                .filter(order -> !posted.contains(order.debit()))
                .count();
        inDoubtAtFaults += inDoubt;
        queuedAtFaults += queued;
        if (queued > 0) killedInFlight++;
        console.say("  kill %3s/%s: %7s accepted, %3s of them not yet posted, %s in doubt"
                .formatted(killed, kills, Text.number(clients.accepted().size()), queued, inDoubt));
        bank.restart();
        recoveryMillis.accept(bank.recoveryMillis());
        clients.bankIsDown(false);
    }

    /** Gives up if the clients stop getting anywhere. */
    private boolean await(BooleanSupplier condition) throws InterruptedException {
        int progress = -1;
        long since = 0;
        while (!condition.getAsBoolean()) {
            console.stopIfCancelled();
            if (!bank.process().isAlive()) {
                throw new IllegalStateException(
                        "it ended by itself, saying " + bank.process().lines());
            }
            int now = clients.accepted().size() + clients.done().size();
            if (now != progress) {
                progress = now;
                since = System.nanoTime();
            } else if (clients.haveFinished() || System.nanoTime() - since > MAX_STALL.toNanos()) {
                if (condition.getAsBoolean()) break;
                console.note("The transfers have come to a halt.");
                return false;
            }
            Thread.sleep(5);
        }
        return true;
    }

    private boolean report(QueueReckoning reckoning, int kills, long seed, Duration took) {
        List<String> complaints = clients.complaints();
        boolean passed = reckoning.passed() && complaints.isEmpty() && killed == kills;
        reckoning.print(console);
        complaints.stream().limit(MAX_COMPLAINTS_SHOWN).forEach(console::say);
        console.say(killedInFlight + " of " + Text.count(killed, "kill") + " came with work in flight. They left "
                + Text.count(queuedAtFaults, "transfer") + " queued and " + Text.number(inDoubtAtFaults)
                + " in doubt.");
        console.say("Clients sent " + Text.count(clients.resent(), "request") + " again for want of an answer.");
        console.say("The drill " + (passed ? "passed" : "FAILED") + " in " + took.toSeconds() + " s, with seed " + seed
                + ".");

        Map<String, Object> json = reckoning.toJson();
        json.put("wrongAnswers", complaints.size());
        json.put("resent", clients.resent());
        json.put("kills", killed);
        json.put("killsInFlight", killedInFlight);
        json.put("queuedAtFault", queuedAtFaults);
        json.put("inDoubtAtFault", inDoubtAtFaults);
        json.put("recoveryMillis", Math.max(0, recoveryMillis.getMax()));
        json.put("seconds", took.toSeconds());
        json.put("seed", seed);
        json.put("passed", passed);
        console.result(json);
        return passed;
    }
}
