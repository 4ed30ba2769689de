package dev.maynard.queue;

import com.arjuna.ats.arjuna.common.ObjectStoreEnvironmentBean;
import com.arjuna.ats.arjuna.common.arjPropertyManager;
import com.arjuna.ats.arjuna.common.recoveryPropertyManager;
import com.arjuna.ats.arjuna.recovery.RecoveryManager;
import com.arjuna.ats.internal.arjuna.recovery.AtomicActionRecoveryModule;
import com.arjuna.ats.internal.jta.recovery.arjunacore.JTANodeNameXAResourceOrphanFilter;
import com.arjuna.ats.internal.jta.recovery.arjunacore.JTATransactionLogXAResourceOrphanFilter;
import com.arjuna.ats.internal.jta.recovery.arjunacore.XARecoveryModule;
import com.arjuna.ats.jta.common.JTAEnvironmentBean;
import com.arjuna.ats.jta.common.jtaPropertyManager;
import com.arjuna.ats.jta.recovery.XAResourceRecoveryHelper;
import com.arjuna.common.internal.util.propertyservice.BeanPopulator;
import dev.maynard.dtm.TransactionService;
import dev.maynard.queue.item.Item;
import jakarta.transaction.TransactionManager;
import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import javax.transaction.xa.XAException;
import javax.transaction.xa.XAResource;
import javax.transaction.xa.Xid;
import org.assertj.core.util.Throwables;
import org.postgresql.core.BaseConnection;
import org.postgresql.xa.PGXAConnection;
import org.postgresql.xa.PGXADataSource;

/** A process in which Narayana coordinates the queues with PostgreSQL. Narayana is static, so it needs its own JVM. */
final class NarayanaNode {
    private final QueueManager queues;
    private final PGXADataSource database = new PGXADataSource();

    private NarayanaNode(Path directory, String url) throws Exception {
        queues = QueueManager.builder(
                        TransactionService.builder().logDirectory(directory).start())
                .start();
        database.setUrl(url);
        arjPropertyManager.getCoreEnvironmentBean().setNodeIdentifier("test");
        arjPropertyManager.getCoordinatorEnvironmentBean().setTransactionStatusManagerEnable(false);
        String store = directory.resolve("narayana").toString();
        BeanPopulator.getDefaultInstance(ObjectStoreEnvironmentBean.class).setObjectStoreDir(store);
        for (String name : List.of("communicationStore", "stateStore")) {
            BeanPopulator.getNamedInstance(ObjectStoreEnvironmentBean.class, name)
                    .setObjectStoreDir(store);
        }
        recoveryPropertyManager.getRecoveryEnvironmentBean().setRecoveryBackoffPeriod(1);
        recoveryPropertyManager.getRecoveryEnvironmentBean().setRecoveryListener(false);
        recoveryPropertyManager
                .getRecoveryEnvironmentBean()
                .setRecoveryModuleClassNames(
                        List.of(AtomicActionRecoveryModule.class.getName(), XARecoveryModule.class.getName()));
        JTAEnvironmentBean jta = jtaPropertyManager.getJTAEnvironmentBean();
        jta.setXaRecoveryNodes(List.of("test"));
        jta.setOrphanSafetyInterval(0);
        jta.setXaResourceOrphanFilterClassNames(List.of(
                JTATransactionLogXAResourceOrphanFilter.class.getName(),
                JTANodeNameXAResourceOrphanFilter.class.getName()));
    }

    public static void main(String[] arguments) throws Exception {
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            System.out.println(Throwables.getStackTrace(failure));
            Runtime.getRuntime().halt(1);
        });
        NarayanaNode node = new NarayanaNode(Path.of(arguments[1]), arguments[2]);
        if (arguments[0].equals("recover")) {
            node.recover();
            System.out.println("recovered");
        } else {
            node.process("whole", true, node.new Database(Stop.NEVER));
            node.freeze("undecided", Stop.AFTER_PREPARE, false);
            node.freeze("decided", Stop.BEFORE_COMMIT, true);
            node.freeze("queue done", Stop.BEFORE_COMMIT, false);
            System.out.println("frozen");
        }
        new CountDownLatch(1).await();
    }

    private enum Stop {
        NEVER,
        AFTER_PREPARE,
        BEFORE_COMMIT
    }

    /** A connection to PostgreSQL on which one call never returns. */
    private final class Database extends PGXAConnection {
        final CompletableFuture<Stop> stuck = new CompletableFuture<>();
        private final Stop stop;

        Database(Stop stop) throws SQLException {
            super(database.getConnection().unwrap(BaseConnection.class));
            this.stop = stop;
        }

        @Override
        public int prepare(Xid xid) throws XAException {
            int vote = super.prepare(xid);
            reach(Stop.AFTER_PREPARE);
            return vote;
        }

        @Override
        public void commit(Xid xid, boolean onePhase) throws XAException {
            reach(Stop.BEFORE_COMMIT);
            super.commit(xid, onePhase);
        }

        private void reach(Stop place) {
            if (place != stop) return;
            stuck.complete(place);
            new Semaphore(0).acquireUninterruptibly();
        }
    }

    /** Leaves a transaction stuck in a call on its database, which has prepared. */
    private void freeze(String order, Stop stop, boolean databaseFirst) throws Exception {
        Database connection = new Database(stop);
        new Thread(() -> {
                    try {
                        process(order, databaseFirst, connection);
                    } catch (Exception e) {
                        connection.stuck.completeExceptionally(e);
                    }
                })
                .start();
        connection.stuck.get();
    }

    private void process(String order, boolean databaseFirst, Database connection) throws Exception {
        TransactionManager narayana = jtaPropertyManager.getJTAEnvironmentBean().getTransactionManager();
        XaQueueSession session = queues.xaSession();
        List<XAResource> resources = new ArrayList<>(List.of(session.xaResource(), connection));
        if (databaseFirst) Collections.reverse(resources);
        narayana.begin();
        for (XAResource resource : resources) narayana.getTransaction().enlistResource(resource);
        String text = session.queue("orders")
                .takeByKey(order, Duration.ZERO)
                .orElseThrow()
                .text();
        try (PreparedStatement insert = connection.getConnection().prepareStatement("insert into done values (?)")) {
            insert.setString(1, text);
            insert.executeUpdate();
        }
        session.queue("receipts").put(Item.of(text));
        narayana.commit();
    }

    private void recover() throws Exception {
        XAResource[] resources = {
            queues.xaSession().xaResource(), database.getXAConnection().getXAResource()
        };
        RecoveryManager manager = RecoveryManager.manager(RecoveryManager.DIRECT_MANAGEMENT);
        XARecoveryModule.getRegisteredXARecoveryModule().addXAResourceRecoveryHelper(new XAResourceRecoveryHelper() {
            @Override
            public boolean initialise(String properties) {
                return true;
            }

            @Override
            public XAResource[] getXAResources() {
                return resources;
            }
        });
        int scan = XAResource.TMSTARTRSCAN | XAResource.TMENDRSCAN;
        System.out.println("in doubt: " + resources[0].recover(scan).length + " " + resources[1].recover(scan).length);
        while (resources[0].recover(scan).length + resources[1].recover(scan).length > 0) manager.scan();
    }
}
