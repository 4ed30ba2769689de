package dev.maynard.spring;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.UnboundConfigurationPropertiesException;
import org.springframework.boot.context.properties.bind.handler.NoUnboundElementsBindHandler;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.boot.context.properties.source.UnboundElementsSourceFilter;
import org.springframework.core.env.Environment;

/**
 * Reads {@link MaynardProperties}, and refuses a name that it does not know. Spring Boot's own strict mode would print
 * the value of a misspelt password, so its exceptions are neither thrown nor kept as causes.
 */
final class StrictBinding implements BindHandler {
    /** Anything shorter, such as {@code maynard.log}, is within two slips of too many other words. */
    private static final int SHORTEST_GUESS = "maynardenabled".length();

    private final Set<ConfigurationPropertyName> known = new LinkedHashSet<>();

    private StrictBinding() {}

    static MaynardProperties read(Environment environment) {
        StrictBinding binding = new StrictBinding();
        MaynardProperties properties;
        try {
            properties = Binder.get(environment)
                    .bindOrCreate(
                            MaynardProperties.PREFIX,
                            Bindable.of(MaynardProperties.class),
                            new NoUnboundElementsBindHandler(binding, new UnboundElementsSourceFilter()));
        } catch (BindException e) {
            throw e.getCause() instanceof UnboundConfigurationPropertiesException unbound
                    ? binding.unknown(unbound.getUnboundProperties())
                    : unreadable(e);
        }
        List<ConfigurationProperty> slips = binding.nearMisses(environment);
        if (!slips.isEmpty()) {
            throw binding.unknown(slips);
        }
        return properties;
    }

    @Override
    public <T> Bindable<T> onStart(ConfigurationPropertyName name, Bindable<T> target, BindContext context) {
        known.add(name);
        return target;
    }

    /** Other programs set environment variables and system properties too, so there only a near miss is an error. */
    private List<ConfigurationProperty> nearMisses(Environment environment) {
        ConfigurationPropertyName prefix = ConfigurationPropertyName.of(MaynardProperties.PREFIX);
        Set<String> exact = known.stream().map(StrictBinding::letters).collect(toSet());
        List<ConfigurationProperty> slips = new ArrayList<>();
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource names) {
                names.stream()
                        .filter(name -> prefix.isAncestorOf(name) && !exact.contains(letters(name)))
                        .filter(name -> meant(name).isPresent())
                        .map(source::getConfigurationProperty)
                        .forEach(slips::add);
            }
        }
        return slips;
    }

    private SetupException unknown(Collection<ConfigurationProperty> properties) {
        return new SetupException(
                properties.stream().map(this::describe).collect(joining("\n")), "Correct the name, or remove it.");
    }

    private String describe(ConfigurationProperty property) {
        String origin = property.getOrigin() == null ? "" : " (" + property.getOrigin() + ")";
        String guess = meant(property.getName())
                .map(name -> " Did you mean " + name + "?")
                .orElse("");
        return "Maynard has no property " + property.getName() + origin + "." + guess;
    }

    private Optional<ConfigurationPropertyName> meant(ConfigurationPropertyName name) {
        String typed = letters(name);
        return known.stream()
                .filter(candidate -> letters(candidate).length() >= SHORTEST_GUESS)
                .filter(candidate -> Spelling.alike(typed, letters(candidate)))
                .findFirst();
    }

    /** An environment variable cannot tell a dot from a hyphen. */
    private static String letters(ConfigurationPropertyName name) {
        return name.toString().replace(".", "").replace("-", "");
    }

    private static SetupException unreadable(BindException failure) {
        Class<?> type = failure.getTarget().getType().toClass();
        String remedy;
        if (type == Duration.class) {
            remedy = "Give a duration, such as 500ms, 30s or 10m.";
        } else if (type == Integer.class || type == int.class) {
            remedy = "Give a whole number.";
        } else if (type == Boolean.class || type == boolean.class) {
            remedy = "Give true or false.";
        } else if (type == DatabaseProperties.class) {
            remedy = "Put the database's name first, as in maynard.datasources.ledger.url.";
        } else if (type == MonitorProperties.Managed.class) {
            remedy = "Put the application's name first, as in maynard.monitor.applications.bank.hours.";
        } else if (type == MonitorProperties.Servers.class) {
            remedy = "Put the pool's name first, as in maynard.monitor.applications.bank.servers.default.max.";
        } else {
            remedy = "It is a group of properties, and takes no value of its own.";
        }
        return new SetupException("The value of " + failure.getName() + " cannot be used.", remedy);
    }
}
