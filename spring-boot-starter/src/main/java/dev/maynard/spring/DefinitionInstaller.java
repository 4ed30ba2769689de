package dev.maynard.spring;

import dev.maynard.acms.Application;
import dev.maynard.acms.Monitor;
import dev.maynard.acms.internal.store.AuditTrail;
import dev.maynard.acms.internal.store.Store;
import dev.maynard.acms.management.ApplicationReport;
import dev.maynard.spring.internal.monitor.DefinitionLoader;
import dev.maynard.spring.internal.monitor.JarReport;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Installs the applications of the definitions directory in the monitor. One bad jar does not hold up the others. */
final class DefinitionInstaller implements DefinitionLoader {
    private static final Log LOG = LogFactory.getLog(DefinitionInstaller.class);

    private final Monitor monitor;
    private final DefinitionDirectory directory;
    private final ManagementSettings settings;

    DefinitionInstaller(Monitor monitor, DefinitionDirectory directory, ManagementSettings settings) {
        this.monitor = monitor;
        this.directory = directory;
        this.settings = settings;
    }

    @Override
    public synchronized List<JarReport> load(String operator) {
        List<JarReport> reports = install(directory.open());
        AuditTrail audit = monitor.unwrap(Store.class).audit();
        for (JarReport jar : reports) {
            if (jar.state() == JarReport.State.INSTALLED) {
                String what = "version " + jar.version() + " from " + jar.file() + ", " + jar.detail();
                audit.noteAlways("load", operator, "", jar.application(), what);
            } else if (jar.state() == JarReport.State.REFUSED) {
                audit.noteAlways("load-refused", operator, "", jar.application(), jar.file() + ": " + jar.detail());
            }
        }
        return reports;
    }

    List<JarReport> install(List<DefinitionJar> jars) {
        try {
            return jars.stream().map(this::install).toList();
        } finally {
            directory.closeUninstalled();
        }
    }

    private JarReport install(DefinitionJar jar) {
        Application application = jar.application().orElse(null);
        if (application == null) {
            return new JarReport(jar.file(), JarReport.State.REFUSED, "", "", jar.problem());
        }
        if (jar.isInstalled()) {
            return report(jar, application, JarReport.State.UNCHANGED, jar.fingerprint());
        }
        boolean first = monitor.management().applications().stream()
                .map(ApplicationReport::name)
                .noneMatch(application.name()::equals);
        try {
            monitor.install(settings.withHours(application));
        } catch (RuntimeException | LinkageError e) {
            LOG.debug("The definition in " + jar.file() + " was refused.", e);
            return report(jar, application, JarReport.State.REFUSED, String.valueOf(e.getMessage()));
        }
        jar.markInstalled();
        if (first) {
            try {
                settings.apply(monitor.management(), application.name());
            } catch (SetupException e) {
                // Left running, it would serve a task that the configuration meant to disable.
                monitor.management().stop(application.name(), ManagementSettings.OPERATOR);
                return report(
                        jar, application, JarReport.State.REFUSED, "It is installed, but stopped. " + e.getMessage());
            }
        }
        return report(jar, application, JarReport.State.INSTALLED, jar.fingerprint());
    }

    private static JarReport report(DefinitionJar jar, Application application, JarReport.State state, String detail) {
        return new JarReport(jar.file(), state, application.name(), application.version(), detail);
    }
}
