package dev.maynard.cli;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.maynard.dtm.TransactionService;
import dev.maynard.dtm.internal.branch.BranchId;
import dev.maynard.dtm.resource.Participant;
import dev.maynard.dtm.resource.RecoveryConnection;
import dev.maynard.dtm.resource.TwoPhaseResource;
import dev.maynard.testkit.scripted.ScriptedResource;
import dev.maynard.testkit.scripted.ScriptedResource.Call;
import dev.maynard.testkit.scripted.ScriptedResource.Fate;
import dev.maynard.testkit.scripted.Story;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.TransactionManager;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;

/** A real service with two scripted databases, which outlive its restarts. */
final class Shop implements AutoCloseable {
    final ScriptedResource orders = new ScriptedResource("orders", new Story());
    final ScriptedResource ledger = new ScriptedResource("ledger", new Story());

    /** The ledger cannot be reached for the commits of these transactions. */
    final Set<String> blocked = ConcurrentHashMap.newKeySet();

    private final Set<String> rebellious = ConcurrentHashMap.newKeySet();
    private final Path directory;
    private final Database ordersDatabase;
    private final Database ledgerDatabase;
    private TransactionService service;

    Shop(Path directory) {
        this(directory, "server-1");
    }

    Shop(Path directory, String serverIdentity) {
        this.directory = directory;
        ordersDatabase = new Database(orders, serverIdentity);
        ledgerDatabase = new Database(ledger, serverIdentity);
        ledger.always(Call.COMMIT, xid -> {
            String id = BranchId.transactionTextOf(xid);
            if (rebellious.contains(id)) {
                ledger.set(xid, Fate.HEURISTIC);
                throw new XAException(XAException.XA_HEURRB);
            }
            if (!blocked.contains(id)) return;
            XAException lost = new XAException("Connection reset");
            lost.errorCode = XAException.XAER_RMFAIL;
            throw lost;
        });
    }

    Shop start() {
        return join(TransactionService.builder()
                .nodeName("shop-1")
                .logDirectory(directory)
                .start());
    }

    Shop join(TransactionService running) {
        service = running;
        service.register(ordersDatabase);
        service.register(ledgerDatabase);
        return this;
    }

    TransactionService service() {
        return service;
    }

    boolean recovers() throws InterruptedException {
        return service.operations().recover(Duration.ofSeconds(60));
    }

    Operator operator() {
        return new Operator("--log", directory.toString());
    }

    void commit() throws Exception {
        TransactionManager manager = service.transactionManager();
        manager.begin();
        manager.getTransaction().enlistResource(ordersDatabase.branch());
        manager.getTransaction().enlistResource(ledgerDatabase.branch());
        manager.commit();
    }

    /** Commits on orders, leaves the ledger's branch prepared, and returns the transaction's id. */
    String leaveStuck() throws Exception {
        AtomicReference<String> id = addNextTo(blocked);
        commit();
        return id.get();
    }

    /** Commits on orders while the ledger rolls back, and returns the transaction's id. */
    String leaveHeuristic() {
        AtomicReference<String> id = addNextTo(rebellious);
        assertThatThrownBy(this::commit).isInstanceOf(HeuristicMixedException.class);
        return id.get();
    }

    /** Faults go by id, since recovery's retries of another transaction would use up a script for the next commit. */
    private AtomicReference<String> addNextTo(Set<String> faulty) {
        AtomicReference<String> id = new AtomicReference<>();
        ledger.once(Call.PREPARE, xid -> {
            id.set(BranchId.transactionTextOf(xid));
            faulty.add(id.get());
        });
        return id;
    }

    /** Each of the log's files, with a hash of its bytes. */
    Map<Path, Integer> fingerprint() throws IOException {
        Map<Path, Integer> hashes = new TreeMap<>();
        try (Stream<Path> files = Files.list(directory.resolve("transactions.log"))) {
            for (Path file : files.toList()) hashes.put(file, Arrays.hashCode(Files.readAllBytes(file)));
        }
        return hashes;
    }

    @Override
    public void close() {
        if (service != null) service.close();
    }

    private record Database(ScriptedResource xaResource, String serverIdentity)
            implements TwoPhaseResource, RecoveryConnection {
        @Override
        public String name() {
            return xaResource.name();
        }

        @Override
        public RecoveryConnection connect() {
            return this;
        }

        @Override
        public void close() {}

        XAResource branch() {
            Class<?>[] face = {Participant.class};
            return (XAResource) Proxy.newProxyInstance(getClass().getClassLoader(), face, (self, method, arguments) -> {
                try {
                    return switch (method.getName()) {
                        case "resourceManager" -> this;
                        case "serverIdentity" -> serverIdentity;
                        case "abandon", "release" -> null;
                        default -> method.invoke(xaResource, arguments);
                    };
                } catch (InvocationTargetException e) {
                    throw e.getCause();
                }
            });
        }
    }
}
