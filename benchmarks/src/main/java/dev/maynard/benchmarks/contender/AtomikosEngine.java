package dev.maynard.benchmarks.contender;

import com.atomikos.datasource.xa.XATransactionalResource;
import com.atomikos.icatch.config.Configuration;
import com.atomikos.icatch.jta.UserTransactionManager;
import com.atomikos.icatch.provider.ConfigProperties;
import com.atomikos.jdbc.AtomikosDataSourceBean;
import dev.maynard.benchmarks.load.Work;
import jakarta.transaction.SystemException;
import jakarta.transaction.TransactionManager;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Map;
import javax.transaction.xa.XAResource;

/** Atomikos with its own pool, and no limit on active transactions. */
final class AtomikosEngine extends ManagedEngine {
    private final UserTransactionManager manager = new UserTransactionManager();

    AtomikosEngine(Path directory, Work work) throws SystemException {
        System.setProperty("com.atomikos.icatch.tm_unique_name", "bench");
        System.setProperty("com.atomikos.icatch.log_base_dir", directory.toString());
        System.setProperty("com.atomikos.icatch.max_actives", "-1");
        System.setProperty("com.atomikos.icatch.default_jta_timeout", String.valueOf(TIMEOUT_SECONDS * 1000));
        // Atomikos refuses to enlist a resource unless a registered one claims to be the same.
        int number = 0;
        for (XAResource resource : work.newResources()) {
            Configuration.addResource(new XATransactionalResource("resource-" + number++) {
                @Override
                protected XAResource refreshXAConnection() {
                    return resource;
                }
            });
        }
        manager.init();
    }

    @Override
    public Map<String, String> settings() {
        ConfigProperties inUse = Configuration.getConfigProperties();
        return Map.of(
                "max_actives", String.valueOf(inUse.getMaxActives()),
                "enable_logging", String.valueOf(inUse.getEnableLogging()));
    }

    @Override
    public TransactionManager transactionManager() {
        return manager;
    }

    @Override
    Pool pool(String name, String url, int size) throws SQLException {
        AtomikosDataSourceBean pool = new AtomikosDataSourceBean();
        pool.setUniqueResourceName(name);
        pool.setXaDataSource(driver(url));
        pool.setPoolSize(size);
        pool.init();
        return new Pool(pool, pool::close);
    }
}
