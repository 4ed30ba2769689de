package dev.maynard.spring;

import static java.util.Objects.requireNonNull;
import static org.springframework.util.StringUtils.hasText;

import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.dtm.TransactionService;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.sql.XADataSource;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.PropertyMapper;
import org.springframework.boot.jdbc.autoconfigure.DataSourceProperties;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;
import org.springframework.core.env.Environment;

/** Builds each database's pool. It reads the properties again, since a test may add some after beans are declared. */
final class Pools {
    private static final Log LOG = LogFactory.getLog(Pools.class);

    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;

    Pools(ConfigurableListableBeanFactory beans, Environment environment) {
        this.beans = beans;
        this.environment = environment;
    }

    EnlistingDataSource main() {
        HikariSettings hikari = new HikariSettings(environment);
        PoolProperties pool = hikari.beneath(properties().datasource());
        XADataSource given = beans.getBeanProvider(XADataSource.class).getIfAvailable();
        if (given != null && !pool.lastResource()) {
            closeServiceBefore(XADataSource.class);
            return build(EnlistingDataSource.builder(service(), DatabaseBeans.MAIN, given), pool, "maynard.datasource");
        }
        DataSourceProperties boot = beans.getBean(DataSourceProperties.class);
        if (pool.lastResource() && (given != null || hasText(boot.getXa().getDataSourceClassName()))) {
            throw new SetupException(
                    "maynard.datasource.last-resource is true, so the application's XADataSource would be ignored.",
                    "Remove one or the other.");
        }
        Map<String, String> driverProperties = new LinkedHashMap<>(hikari.driverProperties());
        driverProperties.putAll(boot.getXa().getProperties());
        Drivers drivers = new Drivers(mainLogin(boot), driverProperties, beans.getBeanClassLoader());
        EnlistingDataSource.Builder builder = pool.lastResource()
                ? EnlistingDataSource.lastResource(service(), DatabaseBeans.MAIN, drivers.plain())
                : EnlistingDataSource.builder(service(), DatabaseBeans.MAIN, drivers.xa(Pools::warnOfUnknown));
        return build(builder, pool, "maynard.datasource");
    }

    EnlistingDataSource named(String name) {
        DatabaseProperties database = requireNonNull(properties().datasources().get(name));
        String prefix = DatabaseProperties.prefix(name);
        Login login = new Login(
                prefix + ".url",
                database.url(),
                database.username(),
                database.password(),
                prefix + (database.lastResource() ? ".driver-class-name" : ".xa-data-source-class-name"),
                database.lastResource() ? database.driverClassName() : database.xaDataSourceClassName());
        Drivers drivers = new Drivers(login, database.xaProperties(), beans.getBeanClassLoader());
        EnlistingDataSource.Builder builder = database.lastResource()
                ? EnlistingDataSource.lastResource(service(), name, drivers.plain())
                : EnlistingDataSource.builder(service(), name, drivers.xa(unknown -> {
                    throw new SetupException(
                            "The driver has no setter for " + unknown + " in " + prefix + ".xa-properties.",
                            "Correct the name, or put the setting in the URL.");
                }));
        return build(builder, database, prefix);
    }

    private Login mainLogin(DataSourceProperties boot) {
        boolean plain = properties().datasource().lastResource();
        String urlProperty = "spring.datasource.url";
        String classProperty = "spring.datasource." + (plain ? "driver-class-name" : "xa.data-source-class-name");
        String className = plain ? boot.getDriverClassName() : boot.getXa().getDataSourceClassName();
        JdbcConnectionDetails details =
                beans.getBeanProvider(JdbcConnectionDetails.class).getIfAvailable();
        if (details != null) {
            closeServiceBefore(JdbcConnectionDetails.class);
            if (!hasText(className)) {
                className = plain ? details.getDriverClassName() : details.getXaDataSourceClassName();
            }
            return new Login(
                    urlProperty,
                    details.getJdbcUrl(),
                    details.getUsername(),
                    details.getPassword(),
                    classProperty,
                    className);
        }
        boolean addressedByXaProperties = !hasText(boot.getUrl())
                && hasText(className)
                && !boot.getXa().getProperties().isEmpty();
        return addressedByXaProperties
                ? new Login(urlProperty, null, boot.getUsername(), boot.getPassword(), classProperty, className)
                : new Login(
                        urlProperty,
                        boot.determineUrl(),
                        boot.determineUsername(),
                        boot.determinePassword(),
                        classProperty,
                        className);
    }

    /** Spring Boot ignores such names, so an application that has some must still start. */
    private static void warnOfUnknown(List<String> unknown) {
        LOG.warn("The driver's XADataSource has no setter for " + unknown
                + ", so they have no effect. Put them in spring.datasource.url.");
    }

    private static EnlistingDataSource build(EnlistingDataSource.Builder builder, PoolProperties pool, String prefix) {
        try {
            PropertyMapper given = PropertyMapper.get();
            given.from(pool.maxPoolSize()).to(builder::maxPoolSize);
            given.from(pool.minIdle()).to(builder::minIdle);
            given.from(pool.maxWait()).to(builder::maxWait);
            given.from(pool.maxLifetime()).to(builder::maxLifetime);
            given.from(pool.idleTimeout()).to(builder::idleTimeout);
            return builder.stayOnCallerThread(pool.stayOnCallerThread()).build();
        } catch (IllegalArgumentException e) {
            throw new SetupException(String.valueOf(e.getMessage()), "Correct the settings under " + prefix + ".", e);
        }
    }

    /** Such a bean may own the database, which has to be there while decided work finishes. */
    private void closeServiceBefore(Class<?> type) {
        for (String bean : beans.getBeanNamesForType(type)) {
            for (String service : beans.getBeanNamesForType(TransactionService.class)) {
                beans.registerDependentBean(bean, service);
            }
        }
    }

    private TransactionService service() {
        return beans.getBean(TransactionService.class);
    }

    private MaynardProperties properties() {
        return beans.getBean(MaynardProperties.class);
    }
}
