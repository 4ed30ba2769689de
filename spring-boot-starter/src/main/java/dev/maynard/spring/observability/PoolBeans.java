package dev.maynard.spring.observability;

import dev.maynard.adapters.PoolReport;
import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.adapters.jms.EnlistingConnectionFactory;
import jakarta.jms.ConnectionFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.jdbc.DataSourceUnwrapper;
import org.springframework.util.ClassUtils;

/** Finds Maynard's pools among the beans: the application's own too, and those behind a proxy. */
final class PoolBeans {
    private final ListableBeanFactory beans;

    PoolBeans(ListableBeanFactory beans) {
        this.beans = beans;
    }

    List<EnlistingDataSource> dataSources() {
        return beans.getBeansOfType(DataSource.class, false, true).values().stream()
                .map(source -> DataSourceUnwrapper.unwrap(source, EnlistingDataSource.class))
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    List<Supplier<PoolReport>> reports() {
        List<Supplier<PoolReport>> reports = new ArrayList<>();
        dataSources().forEach(source -> reports.add(source::pool));
        if (ClassUtils.isPresent("jakarta.jms.ConnectionFactory", PoolBeans.class.getClassLoader())) {
            Brokers.addTo(reports, beans);
        }
        return reports;
    }

    /** A class of its own, so that it is loaded only where JMS is. */
    private static final class Brokers {
        static void addTo(List<Supplier<PoolReport>> reports, ListableBeanFactory beans) {
            for (ConnectionFactory factory :
                    beans.getBeansOfType(ConnectionFactory.class, false, true).values()) {
                if (factory instanceof EnlistingConnectionFactory enlisting) {
                    reports.add(enlisting::pool);
                }
            }
        }
    }
}
