package dev.maynard.spring;

import static org.springframework.util.StringUtils.hasText;

import java.sql.Driver;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.function.Function;
import javax.sql.DataSource;
import javax.sql.XADataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.boot.jdbc.DatabaseDriver;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;
import org.springframework.util.ClassUtils;

/** Makes the driver's own, unpooled, data source. No error shows a value, because drivers quote the whole URL. */
final class Drivers {
    private final Login login;
    private final Map<String, String> properties;
    private final @Nullable ClassLoader classLoader;

    Drivers(Login login, Map<String, String> properties, @Nullable ClassLoader classLoader) {
        this.login = login;
        this.properties = new LinkedHashMap<>(properties);
        this.classLoader = classLoader;
    }

    DataSource plain() {
        Driver driver = instantiate(Driver.class, DatabaseDriver::getDriverClassName, "");
        SimpleDriverDataSource source = new SimpleDriverDataSource();
        source.setDriver(driver);
        source.setUrl(login.url());
        source.setUsername(login.username());
        source.setPassword(login.password());
        Properties connectionProperties = new Properties();
        connectionProperties.putAll(properties);
        source.setConnectionProperties(connectionProperties);
        return source;
    }

    /** Makes the XA data source, and tells {@code onUnknown} of any properties that it has no setter for. */
    XADataSource xa(Consumer<List<String>> onUnknown) {
        XADataSource source = instantiate(
                XADataSource.class,
                DatabaseDriver::getXaDataSourceClassName,
                " If the driver has no XA, let the database take part as the last-resource.");
        // The URL goes first, because some drivers reset the other properties from it.
        set(source, "url", login.url(), login.urlProperty());
        if (!set(source, "user", login.username(), "the user name")) {
            set(source, "username", login.username(), "the user name");
        }
        set(source, "password", login.password(), "the password");
        List<String> unknown = new ArrayList<>();
        properties.forEach((name, value) -> {
            if (!set(source, name, value, "its property '" + name + "'")) {
                unknown.add(name);
            }
        });
        if (!unknown.isEmpty()) {
            onUnknown.accept(unknown);
        }
        return source;
    }

    private static boolean set(XADataSource source, String name, @Nullable String value, String description) {
        if (value == null) {
            return false;
        }
        try {
            return new Binder(new MapConfigurationPropertySource(Map.of(name, value)))
                    .bind(ConfigurationPropertyName.EMPTY, Bindable.ofInstance(source))
                    .isBound();
        } catch (BindException e) {
            throw new SetupException(
                    source.getClass().getName() + " refused the value of " + description + ".",
                    "Check it against the driver's manual.");
        }
    }

    private <T> T instantiate(Class<T> type, Function<DatabaseDriver, @Nullable String> implied, String alternative) {
        String className = hasText(login.className()) ? login.className() : implied.apply(driverOfUrl());
        if (className == null) {
            throw new SetupException(
                    "No " + type.getSimpleName() + " class is known for the URL in " + login.urlProperty() + ".",
                    "Check the URL, or set " + login.classProperty() + "." + alternative);
        }
        Class<?> found;
        try {
            found = ClassUtils.forName(className, classLoader);
        } catch (ClassNotFoundException e) {
            throw new SetupException(
                    "The class " + className + " is not on the class path.",
                    "Add the driver for " + login.urlProperty() + ", or correct " + login.classProperty() + ".",
                    e);
        }
        if (!type.isAssignableFrom(found)) {
            throw new SetupException(
                    className + " is not a " + type.getName() + ".", "Correct " + login.classProperty() + ".");
        }
        return BeanUtils.instantiateClass(found, type);
    }

    private DatabaseDriver driverOfUrl() {
        String url = login.url();
        if (url == null || !url.startsWith("jdbc:")) {
            throw new SetupException(login.urlProperty() + " is not a JDBC URL.", "Give one that starts with jdbc:.");
        }
        return DatabaseDriver.fromJdbcUrl(url);
    }
}
