package dev.maynard.spring;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import javax.sql.DataSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.boot.jpa.EntityManagerFactoryBuilder;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.SharedEntityManagerCreator;

/** Declares a named database's persistence unit. Spring Boot's builder makes it, so {@code spring.jpa} applies. */
final class PersistenceUnitBeans {
    private static final String DEFAULT_FACTORY = "entityManagerFactory";

    private final BeanFactory beans;
    private final String name;
    private final String factoryName;

    PersistenceUnitBeans(BeanFactory beans, String name) {
        this.beans = beans;
        this.name = name;
        factoryName = name + DatabaseBeans.ENTITY_MANAGER_FACTORY;
    }

    /** The default database's unit takes the place, and the name, of the one that Spring Boot would make on it. */
    void register(BeanDefinitionRegistry registry, boolean onDefaultDatabase) {
        RootBeanDefinition factory =
                new RootBeanDefinition(LocalContainerEntityManagerFactoryBean.class, this::factory);
        factory.setDependsOn(name);
        factory.setPrimary(onDefaultDatabase);
        factory.setDefaultCandidate(onDefaultDatabase);
        DatabaseBeans.register(registry, name, DatabaseBeans.ENTITY_MANAGER_FACTORY, factory);
        if (onDefaultDatabase && !registry.containsBeanDefinition(DEFAULT_FACTORY)) {
            registry.registerAlias(factoryName, DEFAULT_FACTORY);
        }

        RootBeanDefinition shared = new RootBeanDefinition(
                EntityManager.class,
                () -> SharedEntityManagerCreator.createSharedEntityManager(
                        beans.getBean(factoryName, EntityManagerFactory.class)));
        shared.setDependsOn(factoryName);
        shared.setDestroyMethodName("");
        DatabaseBeans.qualify(shared, name);
        DatabaseBeans.register(registry, name, DatabaseBeans.ENTITY_MANAGER, shared);
    }

    private LocalContainerEntityManagerFactoryBean factory() {
        DatabaseProperties.Jpa jpa = requireNonNull(
                        beans.getBean(MaynardProperties.class).datasources().get(name))
                .jpa();
        return beans.getBean(EntityManagerFactoryBuilder.class)
                .dataSource(beans.getBean(name, DataSource.class))
                .persistenceUnit(name)
                .packages(jpa.packages().toArray(String[]::new))
                .properties(jpa.properties())
                .jta(true)
                .build();
    }
}
