package dev.maynard.samples.bank.tpca.acid;

import dev.maynard.samples.bank.audit.References;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.PreparedBranches;
import dev.maynard.samples.bank.tpca.result.Finding;
import dev.maynard.samples.bank.tpca.terminal.Emulator;
import dev.maynard.samples.bank.tpca.terminal.Outcome.Told;
import dev.maynard.samples.bank.tpca.terminal.Script;
import dev.maynard.samples.bank.tpca.terminal.Script.Floor;
import dev.maynard.samples.bank.tpca.terminal.Slip;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Crashes a bank under load, and then holds its history against what each terminal was told. */
public final class Durability {
    private static final Check BANK = new Check("Durability", "The bank is killed under load");
    private static final Check DATABASE = new Check("Durability", "The database is killed under load");
    private static final Check BOTH = new Check("Durability", "The bank and the database are killed under load");

    private static final int TERMINALS = 32;
    private static final int MIN_COMMITS = 100;
    private static final int MAX_WAIT_SECONDS = 60;
    private static final Duration LIMIT = Duration.ofMinutes(15);

    private final Emulator emulator;
    private long before;
    private boolean crashed;
    private @Nullable Told told;

    public Durability(Emulator emulator) {
        this.emulator = emulator;
    }

    public static Finding notRun(String why) {
        return BOTH.notRun(why);
    }

    public static Finding didNotRecover(Exception failure) {
        return BOTH.failed("The crash and restart did not complete: " + Text.reason(failure) + ".");
    }

    public static Finding unreadable(SQLException failure) {
        return new Check("Durability", "The books can be read after the crash")
                .failed("They could not: " + Text.withoutPasswords(Text.reason(failure)) + ".");
    }

    /** Starts the load, runs the crash, which ends with the bank serving again, and lets the terminals finish. */
    public void endure(Floor floor, Runnable crash, Runnable eachSecond) {
        Script script = Script.throughCrash(new Floor(TERMINALS, floor.branches(), floor.accountsPerBranch()), LIMIT);
        told = emulator.run(script, signal -> {
                    eachSecond.run();
                    if (crashed || (signal.committed() < MIN_COMMITS && signal.second() < MAX_WAIT_SECONDS)) return;
                    crashed = true;
                    before = signal.committed();
                    crash.run();
                    emulator.closeEarly();
                })
                .told();
    }

    /** Call when the bank is at rest. */
    public List<Finding> judge(Location books, boolean databaseWasKilled) throws SQLException {
        Told all = Objects.requireNonNull(told);
        List<Slip> history = new ArrayList<>();
        References.forEach(
                books,
                all.prefix(),
                row -> history.add(new Slip(
                        row.reference(),
                        row.account(),
                        row.teller(),
                        row.branch(),
                        row.delta().movePointRight(2).longValueExact())));
        int prepared = PreparedBranches.lingering(books).transactions();
        if (databaseWasKilled) return List.of(compare(BOTH, all, before, history, prepared));
        return List.of(
                compare(BANK, all, before, history, prepared),
                DATABASE.notRun(
                        "This command did not start the server. Give --crash-db a command that kills and restarts it."));
    }

    static Finding compare(Check check, Told told, long before, List<Slip> history, int prepared) {
        Set<Slip> kept = new HashSet<>(history);
        int duplicated = history.size() - kept.size();
        long lost = told.committedSlips().stream()
                .filter(slip -> !kept.contains(slip))
                .count();
        told.committedSlips().forEach(kept::remove);
        told.unknownSlips().forEach(kept::remove);
        String counts = "Of " + Text.count(told.committed(), "commit") + " that terminals were told of, " + lost
                + " lost and " + duplicated + " duplicated.";
        if (lost > 0 || duplicated > 0 || !kept.isEmpty() || prepared > 0) {
            return check.failed(
                    counts + " Rows that no terminal sent: " + kept.size() + ". Left prepared: " + prepared + ".");
        }
        if (before == 0) return check.failed("Nothing committed before the crash, so it proves nothing.");
        if (told.unknownWithKey() > 0) {
            return check.failed(Text.count(told.unknownWithKey(), "request") + " with a key never got an answer.");
        }
        if (told.askedAgain() + told.unknown() == 0)
            return check.failed("The crash cut off no request, so it proves nothing.");
        return check.passed(counts + " Requests sent again: " + told.askedAgain()
                + ". Cut off without a key, and so never answered: " + told.unknown() + ".");
    }
}
