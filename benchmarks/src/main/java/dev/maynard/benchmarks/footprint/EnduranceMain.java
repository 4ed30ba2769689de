package dev.maynard.benchmarks.footprint;

import dev.maynard.benchmarks.jvm.Child;
import dev.maynard.benchmarks.jvm.Messages;
import dev.maynard.benchmarks.load.Client;
import dev.maynard.benchmarks.load.CountingResource;
import dev.maynard.benchmarks.load.Work;
import dev.maynard.dtm.TransactionService;
import dev.maynard.dtm.operations.TransactionReport.Decision;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import javax.transaction.xa.XAException;
import javax.transaction.xa.Xid;

/** The JVM that endures. It leaves one transaction stuck, commits the rest in stages, and then starts again. */
final class EnduranceMain {
    static final int THREADS = 64;
    static final int STAGES = 10;

    /** The message after each stage. */
    record Stage(long commits, long nanos, long heapAfterGcBytes) {}

    /** The last message: whether the stuck transaction's commit record outlived all that came after it. */
    record Restart(boolean stuckTransactionKept) {}

    private static final class UnreachableResource extends CountingResource {
        UnreachableResource() {
            super(1);
        }

        @Override
        public void commit(Xid xid, boolean onePhase) throws XAException {
            throw new XAException(XAException.XAER_RMFAIL);
        }

        @Override
        public Xid[] recover(int flags) throws XAException {
            throw new XAException(XAException.XAER_RMFAIL);
        }
    }

    private EnduranceMain() {}

    public static void main(String[] arguments) {
        Child.runThenHalt(() -> endure(Path.of(arguments[0]), Long.parseLong(arguments[1])));
    }

    private static void endure(Path log, long transactions) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        List<String> stuck;
        try (TransactionService service = start(log)) {
            Client.enlisting(service.transactionManager(), List.of(new CountingResource(0), new UnreachableResource()))
                    .transact();
            stuck = owedCommits(service);
            for (int stage = 0; stage < STAGES; stage++) {
                Messages.reply(runStage(service, threads, share(transactions, stage, STAGES)));
            }
        }
        try (TransactionService service = start(log)) {
            Messages.reply(new Restart(stuck.size() == 1 && owedCommits(service).equals(stuck)));
        }
    }

    private static Stage runStage(TransactionService service, ExecutorService threads, long transactions)
            throws Exception {
        List<Callable<Long>> clients = new ArrayList<>();
        for (int thread = 0; thread < THREADS; thread++) {
            long count = share(transactions, thread, THREADS);
            clients.add(() -> commit(service, count));
        }
        long start = System.nanoTime();
        long commits = 0;
        for (Future<Long> client : threads.invokeAll(clients)) {
            commits += client.get();
        }
        long nanos = System.nanoTime() - start;
        ManagementFactory.getMemoryMXBean().gc();
        return new Stage(
                commits,
                nanos,
                ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }

    private static long commit(TransactionService service, long count) throws Exception {
        List<CountingResource> resources = Work.TWO_PHASE.newResources();
        Client client = Client.enlisting(service.transactionManager(), resources);
        for (long i = 0; i < count; i++) {
            client.transact();
        }
        resources.forEach(resource -> resource.verify(count, false));
        return count;
    }

    private static long share(long total, int part, int parts) {
        return total / parts + (part < total % parts ? 1 : 0);
    }

    private static List<String> owedCommits(TransactionService service) {
        return service.operations().transactions().stream()
                .filter(transaction -> transaction.decision() == Decision.COMMIT)
                .map(transaction -> transaction.id())
                .toList();
    }

    private static TransactionService start(Path log) {
        return TransactionService.builder()
                .nodeName("endurance")
                .logDirectory(log)
                // The stuck transaction would use up any grace.
                .shutdownGrace(Duration.ofMillis(100))
                .start();
    }
}
