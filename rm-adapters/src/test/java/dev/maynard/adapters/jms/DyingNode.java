package dev.maynard.adapters.jms;

import dev.maynard.dtm.TransactionService;
import jakarta.transaction.TransactionManager;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.apache.activemq.artemis.jms.client.ActiveMQXAConnectionFactory;

/**
 * A coordinator in a process of its own. It takes three messages, each in a transaction that stops for good before the
 * database's next XA call of the name that the message gives.
 */
final class DyingNode {
    static final List<String> STOPS = List.of("start", "prepare", "commit");

    private DyingNode() {}

    public static void main(String[] arguments) throws Exception {
        Path directory = Path.of(arguments[0]);
        TransactionService service = BrokerTest.serviceIn(directory);
        TransactionManager manager = service.transactionManager();
        EnlistingConnectionFactory factory = EnlistingConnectionFactory.builder(
                        service, "broker", new ActiveMQXAConnectionFactory(arguments[1]))
                .stayOnCallerThread(true)
                .build();
        Ledger ledger = new Ledger(service, directory);
        ThreadLocal<String> stop = new ThreadLocal<>();
        ledger.hook = call -> {
            if (!call.equals(stop.get())) return;
            System.out.println("stopped before " + call);
            Thread.sleep(Long.MAX_VALUE);
        };
        for (int i = 0; i < STOPS.size(); i++) {
            new Thread(new FutureTask<>(() -> {
                        manager.begin();
                        stop.set(BrokerTest.receive(factory, arguments[2]));
                        BrokerTest.send(factory, arguments[3], stop.get());
                        ledger.insert(stop.get());
                        manager.commit();
                        return null;
                    }))
                    .start();
        }
    }
}
