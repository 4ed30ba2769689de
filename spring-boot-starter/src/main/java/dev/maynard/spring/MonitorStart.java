package dev.maynard.spring;

import static java.util.stream.Collectors.joining;

import dev.maynard.acms.Application;
import dev.maynard.acms.Monitor;
import dev.maynard.acms.access.Menu;
import dev.maynard.acms.management.ApplicationReport;
import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.dtm.TransactionService;
import dev.maynard.spring.internal.monitor.JarReport;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Starts the monitor as {@code maynard.monitor.*} says, and explains why it cannot. */
final class MonitorStart {
    private static final Log LOG = LogFactory.getLog(MonitorStart.class);
    private static final String DATABASE = MonitorProperties.PREFIX + ".database";

    private final MonitorProperties properties;
    private final ManagementSettings settings;
    private final ConfigurableListableBeanFactory beans;

    MonitorStart(MonitorProperties properties, ConfigurableListableBeanFactory beans) {
        this.properties = properties;
        this.settings = new ManagementSettings(properties);
        this.beans = beans;
    }

    Monitor.Builder builder(TransactionService service) {
        EnlistingDataSource database = database();
        try {
            return Monitor.builder(service, database)
                    .keyLifetime(properties.keyLifetime())
                    .auditRetention(properties.auditRetention())
                    .maxConversationsPerUser(properties.maxConversationsPerUser())
                    .shutdownGrace(properties.shutdownGrace());
        } catch (IllegalArgumentException e) {
            throw new SetupException(String.valueOf(e.getMessage()), "Correct that maynard.monitor.* property.", e);
        }
    }

    /** The one menu that is inside no other. */
    static Optional<Menu> topMenu(List<Menu> menus) {
        List<Menu> tops = menus.stream()
                .filter(menu -> menus.stream().noneMatch(other -> holds(other, menu)))
                .toList();
        if (tops.size() > 1) {
            throw new SetupException(
                    "There is one top menu, but these Menu beans are inside no other: "
                            + tops.stream().map(Menu::name).toList() + ".",
                    "Put them in one, as in Menu.named(\"main\").menu(first).menu(second).");
        }
        return tops.stream().findFirst();
    }

    Monitor start(Monitor.Builder builder, List<Application> declared, DefinitionDirectory directory) {
        List<DefinitionJar> jars = new ArrayList<>(directory.openAtStart());
        List<Application> applications = chosenFirst(declared, jars);
        applications.forEach(application -> builder.application(settings.withHours(application)));
        Monitor monitor = started(builder);
        try {
            // A jar that nothing asks for must not keep the node from starting.
            for (JarReport jar : new DefinitionInstaller(monitor, directory, settings).install(jars)) {
                if (jar.state() == JarReport.State.REFUSED) {
                    LOG.error("The definition in " + jar.file() + " is not installed. " + jar.detail());
                }
            }
            applications.stream()
                    .map(Application::name)
                    .distinct()
                    .forEach(name -> settings.apply(monitor.management(), name));
            checkNames(monitor.management().applications());
            return monitor;
        } catch (RuntimeException e) {
            monitor.close();
            throw e;
        }
    }

    /** The monitor starts the first version that it is given of each name. A chosen jar is taken off the list. */
    private List<Application> chosenFirst(List<Application> declared, List<DefinitionJar> jars) {
        List<Application> applications = new ArrayList<>(declared);
        properties.applications().forEach((name, managed) -> {
            String version = managed.version();
            if (version == null) {
                return;
            }
            Application chosen = Stream.concat(
                            declared.stream(), jars.stream().flatMap(jar -> jar.application().stream()))
                    .filter(each -> each.name().equals(name) && each.version().equals(version))
                    .findFirst()
                    .orElseThrow(() -> noSuchVersion(name, version, declared, jars));
            applications.remove(chosen);
            applications.add(0, chosen);
            jars.stream()
                    .filter(jar -> jar.application().equals(Optional.of(chosen)))
                    .forEach(DefinitionJar::markInstalled);
        });
        return applications;
    }

    private static SetupException noSuchVersion(
            String name, String version, List<Application> declared, List<DefinitionJar> jars) {
        String found = Stream.concat(
                        declared.stream().map(Application::toString),
                        jars.stream().map(DefinitionJar::toString))
                .collect(joining("\n  ", "\n  ", ""));
        return new SetupException(
                MonitorProperties.prefix(name) + ".version is " + version
                        + ", but no bean or jar defines that version of '" + name + "'. These were found:" + found,
                "Name one of those, or put the missing jar in maynard.monitor.definitions-directory.");
    }

    private static Monitor started(Monitor.Builder builder) {
        try {
            return builder.start();
        } catch (IllegalArgumentException e) {
            throw new SetupException(
                    String.valueOf(e.getMessage()), "Correct the Application, Menu or UserProfile bean.", e);
        } catch (IllegalStateException e) {
            if (e.getCause() != null) {
                // The analyzer shows no stack trace, and this one leads into the application's own code.
                LOG.error("The monitor did not start.", e);
            }
            throw new SetupException(
                    String.valueOf(e.getMessage()),
                    e.getCause() != null
                            ? "Mend the cause, whose stack trace is logged above."
                            : "Give each Application bean a name or a version of its own.",
                    e);
        }
    }

    private void checkNames(List<ApplicationReport> installed) {
        List<String> names = installed.stream().map(ApplicationReport::name).toList();
        for (String name : properties.applications().keySet()) {
            if (!names.contains(name)) {
                String problem = MonitorProperties.prefix(name) + " names no application. There are " + names + ".";
                if (properties.definitionsDirectory() == null) {
                    throw new SetupException(problem, "Correct the name, or remove those properties.");
                }
                LOG.warn(problem + " Its settings will apply if a jar brings it.");
            }
        }
        for (ApplicationReport application : installed) {
            if (application.versions().size() > 1 && !settings.choosesVersionOf(application.name())) {
                LOG.warn("'" + application.name() + "' starts on version " + application.version() + " of "
                        + application.versions() + ". To choose, set " + MonitorProperties.prefix(application.name())
                        + ".version.");
            }
        }
    }

    private EnlistingDataSource database() {
        String name = properties.database();
        try {
            if (name == null) {
                name = beans.resolveNamedBean(DataSource.class).getBeanName();
            }
            if (!Arrays.asList(beans.getBeanNamesForType(DataSource.class)).contains(name)) {
                throw noDatabase(DATABASE + " is '" + name + "', but no DataSource bean has that name.");
            }
            DataSource source = beans.getBean(name, DataSource.class);
            beans.registerDependentBean(name, MaynardMonitorAutoConfiguration.MONITOR);
            return source instanceof EnlistingDataSource pool ? pool : source.unwrap(EnlistingDataSource.class);
        } catch (NoSuchBeanDefinitionException e) {
            throw noDatabase("The monitor needs a database for its saved replies, conversations and audit trail,"
                    + " and none is primary.");
        } catch (SQLException e) {
            throw new SetupException(
                    "The monitor cannot use the DataSource '" + name + "', which does not join transactions.",
                    "Make it an EnlistingDataSource, or name another in " + DATABASE + ".",
                    e);
        }
    }

    private SetupException noDatabase(String problem) {
        List<String> names = Arrays.asList(beans.getBeanNamesForType(DataSource.class));
        return new SetupException(
                problem,
                names.isEmpty()
                        ? "Set spring.datasource.url."
                        : "Set " + DATABASE + " to the one of " + names + " that most tasks use.");
    }

    private static boolean holds(Menu outer, Menu inner) {
        return outer.entries().stream()
                .anyMatch(entry -> entry instanceof Menu menu && (menu.equals(inner) || holds(menu, inner)));
    }
}
