package dev.maynard.spring;

import static org.springframework.util.StringUtils.hasText;

import dev.maynard.adapters.jdbc.EnlistingDataSource;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import javax.sql.DataSource;
import javax.sql.XADataSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.jdbc.EmbeddedDatabaseConnection;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.util.ClassUtils;

/**
 * Declares the beans of each database. Those of a second database are not default candidates: only a qualifier reaches
 * them, so Spring Boot's single-candidate conditions, and the application's existing injection points, see no change.
 */
final class DatabaseBeans implements ImportBeanDefinitionRegistrar {
    static final String MAIN = "dataSource";
    static final String JDBC_CLIENT = "JdbcClient";
    static final String ENTITY_MANAGER = "EntityManager";
    static final String ENTITY_MANAGER_FACTORY = "EntityManagerFactory";

    private final Environment environment;
    private final ConfigurableListableBeanFactory beans;
    private final Pools pools;

    DatabaseBeans(Environment environment, BeanFactory beans) {
        this.environment = environment;
        this.beans = (ConfigurableListableBeanFactory) beans;
        pools = new Pools(this.beans, environment);
    }

    @Override
    public void registerBeanDefinitions(AnnotationMetadata metadata, BeanDefinitionRegistry registry) {
        MaynardProperties properties = StrictBinding.read(environment);
        PropertyRules.check(properties);
        boolean usersOwn = has(DataSource.class);
        boolean main = !usersOwn && wantsMain(properties);
        if (main) {
            RootBeanDefinition pool = pool(pools::main);
            pool.setPrimary(true);
            registry.registerBeanDefinition(MAIN, pool);
        } else if (!properties.datasource().equals(MainPoolProperties.UNSET)) {
            throw new SetupException(
                    "maynard.datasource.* sets the pool of the database in spring.datasource.*, but "
                            + (usersOwn ? "the application's own DataSource bean replaces it." : "there is none."),
                    "Remove those properties. A named database takes them under maynard.datasources.<name>.");
        }
        boolean hasDefault =
                usersOwn || main || !PropertyRules.primaries(properties).isEmpty();
        boolean hasSingleCandidate = hasDefault || properties.datasources().size() == 1;
        properties.datasources().forEach((name, database) -> {
            RootBeanDefinition pool = pool(() -> pools.named(name));
            pool.setPrimary(database.primary());
            // With no default candidate at all, Spring Boot would make up a database of its own.
            pool.setDefaultCandidate(database.primary() || !hasDefault);
            register(registry, name, "", pool);

            RootBeanDefinition client =
                    new RootBeanDefinition(JdbcClient.class, () -> JdbcClient.create(dataSource(name)));
            client.setDependsOn(name);
            qualify(client, name);
            register(registry, name, JDBC_CLIENT, client);

            if (!database.jpa().packages().isEmpty()) {
                requireJpa(name, hasSingleCandidate);
                new PersistenceUnitBeans(beans, name).register(registry, pool.isDefaultCandidate());
            }
        });
    }

    static void register(BeanDefinitionRegistry registry, String database, String suffix, RootBeanDefinition bean) {
        String name = database + suffix;
        if (registry.containsBeanDefinition(name) || registry.isAlias(name)) {
            throw new SetupException(
                    DatabaseProperties.prefix(database) + " needs the bean name '" + name + "', which is taken.",
                    "Rename the other bean. The database can be renamed instead while nothing is in doubt on it.");
        }
        bean.setResourceDescription(DatabaseProperties.prefix(database));
        registry.registerBeanDefinition(name, bean);
    }

    /** Lets only a qualifier reach the bean: the database's name, or the bean's, which addQualifier would rule out. */
    static void qualify(RootBeanDefinition bean, String database) {
        bean.setDefaultCandidate(false);
        bean.setQualifiedElement(AnnotatedElementUtils.forAnnotations(
                MergedAnnotation.of(Qualifier.class, Map.of("value", database)).synthesize()));
    }

    private boolean wantsMain(MaynardProperties properties) {
        boolean described = hasText(environment.getProperty("spring.datasource.url"))
                || hasText(environment.getProperty("spring.datasource.xa.data-source-class-name"))
                || has(JdbcConnectionDetails.class)
                || has(XADataSource.class);
        List<String> primaries = PropertyRules.primaries(properties);
        if (described && !primaries.isEmpty()) {
            throw new SetupException(
                    DatabaseProperties.prefix(primaries.get(0))
                            + ".primary is true, but the database in spring.datasource.* is the primary one.",
                    "Remove that property, or move the other database under maynard.datasources too.");
        }
        // Beside named databases an in-memory one would quietly take, and lose, whatever lacks a qualifier.
        return described
                || (properties.datasources().isEmpty()
                        && EmbeddedDatabaseConnection.get(beans.getBeanClassLoader())
                                != EmbeddedDatabaseConnection.NONE);
    }

    private void requireJpa(String name, boolean hasSingleCandidate) {
        String property = DatabaseProperties.prefix(name) + ".jpa.packages";
        if (!ClassUtils.isPresent(
                "org.springframework.boot.jpa.EntityManagerFactoryBuilder", beans.getBeanClassLoader())) {
            throw new SetupException(
                    property + " is set, but JPA is not on the class path.", "Add spring-boot-starter-data-jpa.");
        }
        if (!hasSingleCandidate) {
            throw new SetupException(
                    property + " is set, but Spring Boot sets up JPA only where one database is primary.",
                    "Set primary=true on one of the databases under maynard.datasources.");
        }
    }

    private static RootBeanDefinition pool(Supplier<EnlistingDataSource> supplier) {
        RootBeanDefinition pool = new RootBeanDefinition(EnlistingDataSource.class, supplier);
        // Through the manager and not just the service, so that the manager too outlives every user of the pool.
        pool.setDependsOn(MaynardAutoConfiguration.TRANSACTION_MANAGER);
        pool.setDestroyMethodName("");
        // Recovery starts when the pool is made, and must not wait for the application's first query.
        pool.setLazyInit(false);
        return pool;
    }

    private DataSource dataSource(String name) {
        return beans.getBean(name, DataSource.class);
    }

    /** Whether the application declares such a bean for general use, as Spring Boot's conditions see it. */
    private boolean has(Class<?> type) {
        for (String name : beans.getBeanNamesForType(type, true, false)) {
            if (!beans.containsBeanDefinition(name)
                    || !(beans.getBeanDefinition(name) instanceof AbstractBeanDefinition definition)
                    || (definition.isAutowireCandidate() && definition.isDefaultCandidate())) {
                return true;
            }
        }
        return false;
    }
}
