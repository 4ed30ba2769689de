package dev.maynard.benchmarks.contender;

import com.arjuna.ats.arjuna.common.CoreEnvironmentBeanException;
import com.arjuna.ats.arjuna.common.ObjectStoreEnvironmentBean;
import com.arjuna.ats.arjuna.coordinator.TxControl;
import com.arjuna.ats.arjuna.objectstore.StoreManager;
import com.arjuna.ats.internal.arjuna.objectstore.jdbc.JDBCStore;
import com.arjuna.ats.jta.common.jtaPropertyManager;
import com.arjuna.common.internal.util.propertyservice.BeanPopulator;
import io.agroal.api.AgroalDataSource;
import io.agroal.api.configuration.supplier.AgroalDataSourceConfigurationSupplier;
import jakarta.transaction.TransactionManager;
import java.sql.SQLException;
import java.util.Map;

/** Narayana on its JDBC store, which gets its connections from a pool that is full from the start. */
final class NarayanaJdbcEngine extends ManagedEngine {
    private static final int CONNECTIONS = 64;

    NarayanaJdbcEngine(String url, boolean asyncPrepare) throws CoreEnvironmentBeanException, SQLException {
        NarayanaEngine.setUpCoordinator(asyncPrepare);
        AgroalDataSourceConfigurationSupplier configuration = new AgroalDataSourceConfigurationSupplier();
        configuration
                .connectionPoolConfiguration()
                .initialSize(CONNECTIONS)
                .minSize(CONNECTIONS)
                .maxSize(CONNECTIONS)
                .connectionFactoryConfiguration()
                .jdbcUrl(url)
                .autoCommit(false)
                .trackJdbcResources(false);
        ObjectStoreEnvironmentBean store = BeanPopulator.getDefaultInstance(ObjectStoreEnvironmentBean.class);
        store.setObjectStoreType(JDBCStore.class.getName());
        store.setJdbcDataSource(AgroalDataSource.from(configuration));
        if (!(StoreManager.getRecoveryStore() instanceof JDBCStore)) {
            throw new IllegalStateException("Narayana ignored its settings. Start it only once in a JVM.");
        }
    }

    @Override
    public Map<String, String> settings() {
        return Map.of(
                "store", StoreManager.getRecoveryStore().getClass().getSimpleName(),
                "connections", String.valueOf(CONNECTIONS),
                "asyncPrepare", String.valueOf(TxControl.getAsyncPrepare()));
    }

    @Override
    public TransactionManager transactionManager() {
        return jtaPropertyManager.getJTAEnvironmentBean().getTransactionManager();
    }

    @Override
    Pool pool(String name, String url, int size) {
        throw new IllegalArgumentException("The JDBC store is measured only with resources that do nothing.");
    }
}
