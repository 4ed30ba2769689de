package dev.maynard.benchmarks.contender;

import com.arjuna.ats.arjuna.common.CoordinatorEnvironmentBean;
import com.arjuna.ats.arjuna.common.CoreEnvironmentBeanException;
import com.arjuna.ats.arjuna.common.ObjectStoreEnvironmentBean;
import com.arjuna.ats.arjuna.common.arjPropertyManager;
import com.arjuna.ats.arjuna.coordinator.TransactionReaper;
import com.arjuna.ats.arjuna.coordinator.TxControl;
import com.arjuna.ats.arjuna.objectstore.StoreManager;
import com.arjuna.ats.internal.arjuna.objectstore.hornetq.HornetqJournalEnvironmentBean;
import com.arjuna.ats.internal.arjuna.objectstore.hornetq.HornetqObjectStoreAdaptor;
import com.arjuna.ats.jta.common.jtaPropertyManager;
import com.arjuna.common.internal.util.propertyservice.BeanPopulator;
import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import io.agroal.narayana.NarayanaTransactionIntegration;
import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import javax.sql.DataSource;
import org.apache.activemq.artemis.core.io.aio.AIOSequentialFileFactory;
import org.postgresql.xa.PGXADataSource;

/** Narayana on its journal store, which is several times as fast as its default store, with Agroal as its pool. */
public final class NarayanaEngine extends ManagedEngine {
    private final HornetqJournalEnvironmentBean journal =
            BeanPopulator.getDefaultInstance(HornetqJournalEnvironmentBean.class);

    public NarayanaEngine(Path directory, boolean asyncPrepare) throws CoreEnvironmentBeanException {
        setUpCoordinator(asyncPrepare);

        ObjectStoreEnvironmentBean store = BeanPopulator.getDefaultInstance(ObjectStoreEnvironmentBean.class);
        store.setObjectStoreType(HornetqObjectStoreAdaptor.class.getName());
        store.setObjectStoreDir(directory.toString());

        journal.setStoreDir(directory.toString());
        // The default, 500, makes a lone commit wait 2 ms for the buffer's timer.
        journal.setBufferFlushesPerSecond(20_000);
        journal.setSyncDeletes(false);

        // Narayana reads its settings once, into static fields, and ignores any that come later.
        String storeInUse = StoreManager.getRecoveryStore().getStoreName();
        if (!storeInUse.startsWith("HornetqJournalStore:") || TxControl.getAsyncPrepare() != asyncPrepare) {
            throw new IllegalStateException("Narayana ignored its settings. It has the store " + storeInUse
                    + ", and asyncPrepare=" + TxControl.getAsyncPrepare() + ". Start it only once in a JVM.");
        }
    }

    static void setUpCoordinator(boolean asyncPrepare) throws CoreEnvironmentBeanException {
        arjPropertyManager.getCoreEnvironmentBean().setNodeIdentifier("bench");

        CoordinatorEnvironmentBean coordinator = arjPropertyManager.getCoordinatorEnvironmentBean();
        coordinator.setTransactionStatusManagerEnable(false);
        coordinator.setAsyncPrepare(asyncPrepare);
        coordinator.setDefaultTimeout(TIMEOUT_SECONDS);
    }

    @Override
    public Map<String, String> settings() {
        return Map.of(
                "store", StoreManager.getRecoveryStore().getClass().getSimpleName(),
                "io", journal.isAsyncIO() && AIOSequentialFileFactory.isSupported() ? "libaio" : "nio",
                "bufferFlushesPerSecond", String.valueOf(journal.getBufferFlushesPerSecond()),
                "syncWrites", String.valueOf(journal.isSyncWrites()),
                "syncDeletes", String.valueOf(journal.isSyncDeletes()),
                "asyncPrepare", String.valueOf(TxControl.getAsyncPrepare()),
                "statusManager",
                        String.valueOf(arjPropertyManager
                                .getCoordinatorEnvironmentBean()
                                .isTransactionStatusManagerEnable()));
    }

    @Override
    public TransactionManager transactionManager() {
        return jtaPropertyManager.getJTAEnvironmentBean().getTransactionManager();
    }

    public TransactionSynchronizationRegistry synchronizationRegistry() {
        return jtaPropertyManager.getJTAEnvironmentBean().getTransactionSynchronizationRegistry();
    }

    @Override
    Pool pool(String name, String url, int size) throws SQLException {
        AgroalDataSourceConfigurationSupplier configuration = new AgroalDataSourceConfigurationSupplier();
        configuration
                .connectionPoolConfiguration()
                .initialSize(size)
                .minSize(size)
                .maxSize(size)
                .transactionIntegration(
                        new NarayanaTransactionIntegration(transactionManager(), synchronizationRegistry(), name))
                .connectionFactoryConfiguration()
                .connectionProviderClass(PGXADataSource.class)
                .jdbcUrl(url)
                .trackJdbcResources(false);
        AgroalDataSource pool = AgroalDataSource.from(configuration);
        return new Pool(pool, pool);
    }

    /** A pool of PostgreSQL connections that lasts as long as the JVM. */
    public DataSource dataSource(String name, String url, int size) throws SQLException {
        return pool(name, url, size).dataSource();
    }

    public void stop() {
        TransactionReaper.terminate(false);
        StoreManager.shutdown();
    }
}
