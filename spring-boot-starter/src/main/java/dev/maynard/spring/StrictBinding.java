package dev.maynard.spring;

import static java.util.stream.Collectors.joining;

import java.time.Duration;
import java.util.LinkedHashSet;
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
import org.springframework.boot.context.properties.source.UnboundElementsSourceFilter;
import org.springframework.core.env.Environment;

/**
 * Reads {@link MaynardProperties}, and refuses a name that it does not know. Spring Boot's own strict mode would print
 * the value of a misspelt password, so its exceptions are neither thrown nor kept as causes.
 */
final class StrictBinding implements BindHandler {
    private final Set<ConfigurationPropertyName> known = new LinkedHashSet<>();

    private StrictBinding() {}

    static MaynardProperties read(Environment environment) {
        StrictBinding binding = new StrictBinding();
        try {
            return Binder.get(environment)
                    .bindOrCreate(
                            MaynardProperties.PREFIX,
                            Bindable.of(MaynardProperties.class),
                            new NoUnboundElementsBindHandler(binding, new UnboundElementsSourceFilter()));
        } catch (BindException e) {
            throw e.getCause() instanceof UnboundConfigurationPropertiesException unbound
                    ? binding.unknown(unbound.getUnboundProperties())
                    : unreadable(e);
        }
    }

    @Override
    public <T> Bindable<T> onStart(ConfigurationPropertyName name, Bindable<T> target, BindContext context) {
        known.add(name);
        return target;
    }

    private SetupException unknown(Set<ConfigurationProperty> properties) {
        return new SetupException(
                properties.stream().map(this::describe).collect(joining("\n")), "Correct the name, or remove it.");
    }

    private String describe(ConfigurationProperty property) {
        String name = property.getName().toString();
        String origin = property.getOrigin() == null ? "" : " (" + property.getOrigin() + ")";
        String guess = known.stream()
                .map(ConfigurationPropertyName::toString)
                .filter(candidate -> Spelling.alike(name, candidate))
                .findFirst()
                .map(candidate -> " Did you mean " + candidate + "?")
                .orElse("");
        return "Maynard has no property " + name + origin + "." + guess;
    }

    private static SetupException unreadable(BindException failure) {
        Class<?> type = failure.getTarget().getType().toClass();
        String remedy;
        if (type == Duration.class) {
            remedy = "Give a duration, such as 500ms, 30s or 10m.";
        } else if (type == Integer.class) {
            remedy = "Give a whole number.";
        } else if (type == boolean.class) {
            remedy = "Give true or false.";
        } else if (type == DatabaseProperties.class) {
            remedy = "Put the database's name first, as in maynard.datasources.ledger.url.";
        } else {
            remedy = "It is a group of properties, and takes no value of its own.";
        }
        return new SetupException("The value of " + failure.getName() + " cannot be used.", remedy);
    }
}
