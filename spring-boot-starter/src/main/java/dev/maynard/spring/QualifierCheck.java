package dev.maynard.spring;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;

/**
 * Warns of an injection point such as {@code JdbcClient ledgerJdbcClient}, which reads as if it got the database
 * {@code ledger}. Spring prefers the primary bean to a matching name, so without a qualifier it gets another database.
 */
final class QualifierCheck implements SmartInitializingSingleton {
    private static final Log LOG = LogFactory.getLog(QualifierCheck.class);

    private final ConfigurableListableBeanFactory beans;
    private final Set<String> databases;

    QualifierCheck(ConfigurableListableBeanFactory beans, Set<String> databases) {
        this.beans = beans;
        this.databases = databases;
    }

    @Override
    public void afterSingletonsInstantiated() {
        for (String database : databases) {
            if (((RootBeanDefinition) beans.getMergedBeanDefinition(database)).isDefaultCandidate()) {
                continue;
            }
            for (String bean : beans.getBeanDefinitionNames()) {
                unqualifiedPoints(bean).forEach((point, type) -> check(database, bean, point, type));
            }
        }
    }

    private void check(String database, String bean, String point, Class<?> type) {
        String kind = type.getSimpleName();
        boolean suggestsTheDatabase = List.of("DataSource", DatabaseBeans.JDBC_CLIENT, DatabaseBeans.ENTITY_MANAGER)
                        .contains(kind)
                && (point.equals(database) || point.equals(database + kind));
        if (suggestsTheDatabase) {
            LOG.warn("The bean '" + bean + "' asks for '" + kind + " " + point + "' without a qualifier, so it gets"
                    + " the primary database and not '" + database + "'. Add @Qualifier(\"" + database + "\").");
        }
    }

    /** Any other annotation may be a qualifier, so a point that has one is left alone. */
    private Map<String, Class<?>> unqualifiedPoints(String bean) {
        Map<String, Class<?>> points = new HashMap<>();
        if (!beans.containsSingleton(bean)
                || !(beans.getMergedBeanDefinition(bean) instanceof RootBeanDefinition definition)) {
            return points;
        }
        Method factoryMethod = definition.getResolvedFactoryMethod();
        if (factoryMethod != null) {
            add(factoryMethod.getParameters(), points);
        } else if (definition.hasBeanClass() && definition.getInstanceSupplier() == null) {
            Class<?> type = ClassUtils.getUserClass(definition.getBeanClass());
            Constructor<?>[] constructors = type.getDeclaredConstructors();
            for (Constructor<?> constructor : constructors) {
                if (constructors.length == 1 || constructor.isAnnotationPresent(Autowired.class)) {
                    add(constructor.getParameters(), points);
                }
            }
            for (Field field : type.getDeclaredFields()) {
                if (field.isAnnotationPresent(Autowired.class) && field.getAnnotations().length == 1) {
                    points.put(field.getName(), field.getType());
                }
            }
        }
        return points;
    }

    private static void add(Parameter[] parameters, Map<String, Class<?>> points) {
        for (Parameter parameter : parameters) {
            if (parameter.getAnnotations().length == 0) {
                points.put(parameter.getName(), parameter.getType());
            }
        }
    }
}
