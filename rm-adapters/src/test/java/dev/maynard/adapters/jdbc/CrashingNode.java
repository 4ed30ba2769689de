package dev.maynard.adapters.jdbc;

import static dev.maynard.adapters.jdbc.Sql.insert;

import dev.maynard.dtm.TransactionService;
import dev.maynard.testkit.process.JavaProcess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;

/**
 * A coordinator in a process of its own. For each step that it is given, such as {@code "after prepare 2"}, it runs a
 * transaction up to that step, says so, and waits there to be killed. The transaction's row has the step's position.
 */
final class CrashingNode {
    /** The step after a one-phase commit on the orders alone has returned. */
    static final String COMMITTED_ALONE = "committed alone";

    private static final ThreadLocal<String> STEP = new ThreadLocal<>();
    private static final ThreadLocal<Map<String, Integer>> SEEN = ThreadLocal.withInitial(HashMap::new);

    private CrashingNode() {}

    static JavaProcess start(Path log, TestDatabase orders, TestDatabase ledger, boolean last, List<String> steps) {
        return JavaProcess.start(
                CrashingNode.class, log.toString(), orders.url(), ledger.url(), "" + last, String.join(",", steps));
    }

    public static void main(String[] arguments) throws Exception {
        TransactionService service = TransactionService.builder()
                .nodeName("node")
                .logDirectory(Path.of(arguments[0]))
                .defaultTimeout(Duration.ofHours(1))
                .start();
        Tap tap = new Tap();
        tap.listener = event -> {
            if ((event + " " + SEEN.get().merge(event, 1, Integer::sum)).equals(STEP.get())) stop();
        };
        TestDatabase ledgerDb = new TestDatabase(arguments[2]);
        DataSource orders = EnlistingDataSource.builder(service, "orders", tap.on(new TestDatabase(arguments[1]).xa()))
                .stayOnCallerThread(true)
                .build();
        DataSource ledger = (Boolean.parseBoolean(arguments[3])
                        ? EnlistingDataSource.lastResource(service, "ledger", tap.on(ledgerDb.plain()))
                        : EnlistingDataSource.builder(service, "ledger", tap.on(ledgerDb.xa())))
                .stayOnCallerThread(true)
                .build();

        List<String> steps = arguments[4].isEmpty() ? List.of() : List.of(arguments[4].split(","));
        for (String step : steps) {
            Runnable transaction = () -> {
                try {
                    STEP.set(step);
                    service.transactionManager().begin();
                    insert(steps.indexOf(step), orders);
                    if (!step.equals(COMMITTED_ALONE)) insert(steps.indexOf(step), ledger);
                    service.transactionManager().commit();
                    if (step.equals(COMMITTED_ALONE)) stop();
                    throw new IllegalStateException("Never reached " + step);
                } catch (Exception e) {
                    System.out.println("Failed: " + e);
                    Runtime.getRuntime().halt(1);
                }
            };
            new Thread(transaction).start();
        }
        Thread.sleep(Long.MAX_VALUE);
    }

    private static void stop() throws InterruptedException {
        System.out.println("stopped " + STEP.get());
        Thread.sleep(Long.MAX_VALUE);
    }
}
