package dev.maynard.spring;

import dev.maynard.adapters.jdbc.EnlistingDataSource;
import java.sql.SQLException;
import javax.sql.DataSource;
import javax.sql.XADataSource;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;

/** Warns of a data source that would autocommit inside {@code @Transactional} without a word. */
final class EnlistmentCheck implements SmartInitializingSingleton {
    private static final Log LOG = LogFactory.getLog(EnlistmentCheck.class);

    private final ListableBeanFactory beans;

    EnlistmentCheck(ListableBeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public void afterSingletonsInstantiated() {
        beans.getBeansOfType(DataSource.class, false, false).forEach((name, source) -> {
            if (!enlists(source) && !feedsTheMainPool(source)) {
                LOG.warn("The DataSource bean '" + name + "' is not enlisted in Maynard's transactions:"
                        + " @Transactional does not cover it, and a rollback will not undo its writes. Declare the"
                        + " database under spring.datasource or maynard.datasources, or build the bean with"
                        + " EnlistingDataSource.builder.");
            }
        });
    }

    /** Many a driver's XADataSource is a DataSource too. */
    private boolean feedsTheMainPool(DataSource source) {
        return source instanceof XADataSource
                && beans.containsBean(DatabaseBeans.MAIN)
                && beans.isTypeMatch(DatabaseBeans.MAIN, EnlistingDataSource.class);
    }

    private static boolean enlists(DataSource source) {
        if (source instanceof AbstractRoutingDataSource routing) {
            DataSource fallback = routing.getResolvedDefaultDataSource();
            return routing.getResolvedDataSources().values().stream().allMatch(EnlistmentCheck::enlists)
                    && (fallback == null || enlists(fallback));
        }
        try {
            return source instanceof EnlistingDataSource || source.isWrapperFor(EnlistingDataSource.class);
        } catch (SQLException | RuntimeException e) {
            return false;
        }
    }
}
