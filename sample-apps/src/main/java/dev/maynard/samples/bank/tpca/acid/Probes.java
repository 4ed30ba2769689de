package dev.maynard.samples.bank.tpca.acid;

import dev.maynard.samples.bank.books.Chart;
import dev.maynard.samples.bank.books.Money;
import dev.maynard.samples.bank.tpca.result.Finding;
import dev.maynard.samples.bank.tpca.terminal.Counter;
import dev.maynard.samples.bank.tpca.terminal.Counter.Reply;
import dev.maynard.samples.bank.tpca.terminal.Outcome;
import dev.maynard.samples.bank.tpca.terminal.Script;
import dev.maynard.samples.bank.tpca.terminal.Script.Floor;
import dev.maynard.samples.bank.tpca.terminal.Slip;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;

/** The tests of atomicity and isolation, made from a terminal while nobody else uses the bank. */
public final class Probes {
    private static final Check COMMIT = new Check("Atomicity", "A committed transaction changes its account");
    private static final Check ABORT = new Check("Atomicity", "An aborted transaction changes nothing");
    private static final Check SERIAL = new Check("Isolation", "Transactions on one account take turns");
    private static final Check UNSEEN = new Check("Isolation", "Nobody sees the work of one that aborts");

    private static final int ROUNDS = 5;
    private static final int AT_ONCE = 8;
    private static final int DEPOSIT_CENTS = 100;

    /** More than deposits add while a test runs, so that a transfer of a balance plus this is always an overdraft. */
    private static final BigDecimal EXCESS = new BigDecimal("5000.00");

    private final Counter counter;
    private final Floor floor;
    private final String prefix = Script.newPrefix();
    private final List<Slip> committed = new ArrayList<>();
    private final int account;
    private final int otherAccount;
    private int slips;

    public Probes(Counter counter, Floor floor) {
        this.counter = counter;
        this.floor = floor;
        account = ThreadLocalRandom.current().nextInt(1, floor.accountsPerBranch());
        // At the second branch, which is in the second database if there is one.
        otherAccount = account + (floor.branches() > 1 ? floor.accountsPerBranch() : 1);
    }

    public List<Finding> run() {
        return List.of(
                COMMIT.attempt(this::commit),
                ABORT.attempt(this::abort),
                SERIAL.attempt(() -> contend(SERIAL, false)),
                UNSEEN.attempt(() -> contend(UNSEEN, true)));
    }

    /** What the history should hold of these tests. */
    public Outcome.Told told() {
        long cents = committed.stream().mapToLong(Slip::cents).sum();
        return new Outcome.Told(prefix, committed.size(), cents, 0, 0, 0, List.copyOf(committed), List.of());
    }

    private Finding commit() {
        Slip slip = deposit(otherAccount, 1);
        BigDecimal expected = counter.balance(otherAccount).add(slip.delta());
        BigDecimal answered = counter.post(slip).join().balance();
        committed.add(slip);
        BigDecimal kept = counter.balance(otherAccount);
        if (answered.compareTo(expected) != 0 || kept.compareTo(expected) != 0) {
            return COMMIT.failed(
                    "Account " + otherAccount + " should hold " + Money.format(expected) + ". The terminal was told "
                            + Money.format(answered) + ", and it holds " + Money.format(kept) + ".");
        }
        return COMMIT.passed("Account " + otherAccount + " rose by the deposit, to " + Money.format(kept) + ".");
    }

    /** The bank finds an overdraft only after it has changed both accounts, their tellers, branches and history. */
    private Finding abort() {
        List<BigDecimal> before = bothBalances();
        List<Reply> replies = List.of(
                overdraw(before.get(0)).join(),
                counter.post(deposit(Integer.MAX_VALUE, 1)).join());
        for (Reply reply : replies) {
            if (reply.status() != 422) return ABORT.failed("What should have been refused got " + reply + ".");
        }
        List<BigDecimal> after = bothBalances();
        String accounts = "accounts " + account + " and " + otherAccount;
        return after.equals(before)
                ? ABORT.passed("A transfer that was rolled back after its updates left " + accounts + " as they were.")
                : ABORT.failed("A refused transfer took " + accounts + " from " + before + " to " + after + ".");
    }

    /** Equal deposits in any serial order are told each of the balances on the way, once. */
    private Finding contend(Check check, boolean amongAborts) {
        BigDecimal balance = counter.balance(account);
        for (int round = 0; round < ROUNDS; round++) {
            Map<Slip, CompletableFuture<Reply>> deposits = new LinkedHashMap<>();
            List<CompletableFuture<Reply>> aborts = new ArrayList<>();
            for (int i = 0; i < AT_ONCE; i++) {
                if (amongAborts) aborts.add(overdraw(balance));
                // At several branches, or one teller's lock would keep them apart even if the account's did not.
                Slip slip = deposit(account, i % floor.branches() + 1);
                deposits.put(slip, counter.post(slip));
            }
            List<BigDecimal> told = new ArrayList<>();
            deposits.forEach((slip, reply) -> {
                told.add(reply.join().balance());
                committed.add(slip);
            });
            for (CompletableFuture<Reply> abort : aborts) {
                if (abort.join().status() != 422) return check.failed("An overdraft got " + abort.join() + ".");
            }
            Collections.sort(told);
            for (BigDecimal seen : told) {
                balance = balance.add(BigDecimal.valueOf(DEPOSIT_CENTS, 2));
                if (seen.compareTo(balance) != 0) {
                    return check.failed("A deposit to account " + account + " was told " + Money.format(seen)
                            + ", where a serial order gives " + Money.format(balance) + ".");
                }
            }
        }
        BigDecimal kept = counter.balance(account);
        if (kept.compareTo(balance) != 0) {
            return check.failed(
                    "Account " + account + " holds " + Money.format(kept) + ", not " + Money.format(balance) + ".");
        }
        return check.passed(ROUNDS * AT_ONCE + " deposits, " + AT_ONCE + " at once"
                + (amongAborts ? " among as many aborts" : "") + ", were told the balances of a serial order.");
    }

    private List<BigDecimal> bothBalances() {
        return List.of(counter.balance(account), counter.balance(otherAccount));
    }

    private Slip deposit(int to, int branch) {
        return new Slip(prefix + ++slips, to, (branch - 1) * Chart.TELLERS_PER_BRANCH + 1, branch, DEPOSIT_CENTS);
    }

    private CompletableFuture<Reply> overdraw(BigDecimal balance) {
        String amount = balance.max(BigDecimal.ZERO).add(EXCESS).toPlainString();
        return counter.submit(
                "transfer", "{\"from\":" + account + ",\"to\":" + otherAccount + ",\"amount\":" + amount + "}");
    }
}
