package dev.maynard.samples.bank.crash;

import dev.maynard.samples.bank.app.Answer;
import dev.maynard.samples.bank.app.Recovery;
import dev.maynard.samples.bank.app.RunningBank;
import dev.maynard.samples.bank.audit.Audit;
import dev.maynard.samples.bank.audit.Balances;
import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Money;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.books.Transfer;
import dev.maynard.samples.bank.console.BadInputException;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Progress;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.crash.BankProcess.Opening;
import dev.maynard.samples.bank.crash.Order.Kind;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.Premises;
import dev.maynard.samples.bank.storage.PreparedBranches;
import java.io.IOException;
import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One crash, told as a story: transfers, a kill between the two phases, recovery, more transfers, and the audit. */
public final class Demo {
    private static final BigDecimal STAGED_AMOUNT = new BigDecimal("100.00");

    private final Premises premises;
    private final Location location;
    private final Console console;
    private final int transfers;
    private final Interlude interlude;

    public Demo(Premises premises, Console console, int transfers) {
        this(premises, console, transfers, location -> {});
    }

    Demo(Premises premises, Console console, int transfers, Interlude interlude) {
        this.premises = premises;
        this.location = premises.location();
        this.console = console;
        this.transfers = transfers;
        this.interlude = interlude;
    }

    /** Returns whether every check passed. */
    public boolean run(long seed) throws InterruptedException, IOException, SQLException {
        RunningBank.recoverIfNeeded(location, console);
        premises.takeOver();
        console.say("A bank with " + Text.count(Chart.DEMO.accounts(), "account") + " in two databases:");
        for (Region region : Region.values()) {
            String accounts = region.firstAccount() + "-" + region.lastAccount();
            console.say("  %s, accounts %-9s  %s".formatted(region, accounts, location.database(region)));
        }

        SortedMap<Integer, BigDecimal> balances = Balances.ofAccounts(location);
        Transfer decided = staged(balances, Region.WEST.firstAccount(), Region.EAST.firstAccount());
        Transfer undecided = staged(balances, Region.EAST.lastAccount(), Region.WEST.lastAccount());
        // These two will halt with their locks held. The others keep clear, so as not to queue behind them.
        Set<Integer> stagedBranches = Stream.of(decided.from(), decided.to(), undecided.from(), undecided.to())
                .map(Chart.DEMO::branchOf)
                .collect(Collectors.toSet());
        // When H2 rolls back while other sessions wait for its rows, it now and then undoes their commits too.
        boolean overdrafts = !location.east().isEmbedded();
        Clients clients = new Clients(new Workload(seed, stagedBranches, overdrafts), transfers);

        runAndKill(clients, decided, undecided);
        PreparedBranches inDoubt = inspectWreck();
        interlude.play(location);

        console.heading("3. A new process starts on the same transaction log");
        Opening opening;
        long heuristic;
        try (BankProcess bank = BankProcess.start(List.of(), premises.directory(), console)) {
            bank.open(location, false);
            opening = bank.awaitOpening();
            tell(opening);
            if (opening.leftPrepared() == 0) carryOn(bank, clients, decided, undecided);
            heuristic = bank.stop();
        }

        Reckoning reckoning = Reckoning.of(
                clients.told(),
                clients.unanswered(),
                heuristic,
                Audit.of(premises, clients.told().keySet()));
        reckoning.print(console);
        boolean passed = reckoning.passed()
                && !inDoubt.isEmpty()
                && clients.told().get(decided) == Answer.ALREADY_COMMITTED
                && clients.told().get(undecided) == Answer.COMMITTED;
        console.say(passed ? "No transfer was lost, duplicated or left half done." : "The demo FAILED.");

        Map<String, Object> json = reckoning.toJson();
        json.put("inDoubtAtFault", inDoubt.transactions());
        json.put("recoveryMillis", opening.recovery().millis());
        json.put("recoveredCommits", opening.recovery().commits());
        json.put("recoveredRollbacks", opening.recovery().rollbacks());
        json.put("passed", passed);
        console.result(json);
        return passed;
    }

    /** A transfer that is sure to be covered, from the richest account in the same branch as {@code near}. */
    private static Transfer staged(SortedMap<Integer, BigDecimal> balances, int near, int to) {
        Map.Entry<Integer, BigDecimal> payer = balances.entrySet().stream()
                .filter(account -> Chart.DEMO.branchOf(account.getKey()) == Chart.DEMO.branchOf(near))
                .filter(account -> account.getValue().signum() > 0)
                .max(Comparator.comparing(Map.Entry::getValue))
                .orElseThrow(
                        () -> new BadInputException("The demo needs some money in branch " + Chart.DEMO.branchOf(near)
                                + ", which has none. Post some to account " + near + ", or use a new bank."));
        return Transfer.of(payer.getKey(), to, payer.getValue().min(STAGED_AMOUNT));
    }

    private void runAndKill(Clients clients, Transfer decided, Transfer undecided) throws InterruptedException {
        try (BankProcess bank = BankProcess.start(List.of(), premises.directory(), console)) {
            console.heading("1. The bank starts as process " + bank.pid() + ", and " + Clients.COUNT
                    + " clients send it " + Text.count(transfers, "transfer"));
            bank.open(location, true);
            bank.awaitOpening();
            try (Progress progress =
                    console.progress("Transfers", clients.told().size(), transfers)) {
                clients.workUntil(bank, () -> reached(transfers / 2, clients, progress));
                // When one H2 session writes the file, it can catch another's change half made. A kill just after that
                // breaks H2's own atomicity, so there the last writes must be made alone.
                boolean alone = location.east().isEmbedded();
                if (alone) clients.finish(bank);
                clients.halt(bank, new Order(Kind.HALT_DECIDED, decided), alone);
                clients.halt(bank, new Order(Kind.HALT_UNDECIDED, undecided), alone);
                clients.kill(bank);
                progress.stepTo(clients.told().size());
            }
            console.say("  " + Text.number(clients.told().size())
                    + " have been answered. Two more are held between the two phases:");
            console.say("  A  " + describe(decided) + ": decided, but only one database has committed");
            console.say("  B  " + describe(undecided) + ": prepared in both, but not yet decided");
            console.heading("2. kill -9 " + bank.pid());
            console.say("  " + Text.count(clients.unanswered(), "transfer") + " got no answer.");
        }
    }

    private static boolean reached(int answers, Clients clients, Progress progress) {
        progress.stepTo(clients.told().size());
        return clients.told().size() >= answers;
    }

    private static String describe(Transfer transfer) {
        return "%s from %4d to %4d".formatted(Money.format(transfer.amount()), transfer.from(), transfer.to());
    }

    private PreparedBranches inspectWreck() throws SQLException {
        PreparedBranches inDoubt = PreparedBranches.in(location);
        BigDecimal total = Balances.ofAccounts(location).values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
        console.say("  The databases hold " + Text.count(inDoubt.transactions(), "transaction") + " in doubt, with "
                + Text.count(inDoubt.branches(), "prepared branch", "prepared branches") + ".");
        console.say("  The accounts add up to " + Money.format(total) + ", and should add up to "
                + Money.format(Chart.DEMO.openingTotal()) + ".");
        return inDoubt;
    }

    private void tell(Opening opening) {
        Recovery recovery = opening.recovery();
        console.say("  Recovery took " + Text.number(recovery.millis()) + " ms.");
        console.say("  It committed " + Text.count(recovery.commits(), "branch", "branches")
                + " that the log had a decision for, and rolled back " + recovery.rollbacks()
                + " that it had none for.");
        if (opening.leftPrepared() > 0) {
            console.say("  It could not settle " + Text.count(opening.leftPrepared(), "transaction") + ".");
        }
    }

    private void carryOn(BankProcess bank, Clients clients, Transfer decided, Transfer undecided)
            throws InterruptedException {
        clients.finish(bank);
        console.say("  The clients who got no answer ask again:");
        console.say("  A  " + describe(decided) + ": " + fate(clients, decided));
        console.say("  B  " + describe(undecided) + ": " + fate(clients, undecided));
        console.heading("4. The clients send the rest");
        try (Progress progress = console.progress("Transfers", clients.told().size(), transfers)) {
            clients.workUntil(bank, () -> reached(transfers, clients, progress));
        }
        clients.finish(bank);
        console.say("  All " + Text.number(clients.told().size()) + " have been answered.");
    }

    private static String fate(Clients clients, Transfer transfer) {
        return switch (clients.told().getOrDefault(transfer, Answer.UNKNOWN)) {
            case ALREADY_COMMITTED -> "recovery had finished it";
            case COMMITTED -> "recovery had undone it, so it is made now";
            default -> "not made";
        };
    }
}
