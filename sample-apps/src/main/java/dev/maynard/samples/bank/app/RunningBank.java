package dev.maynard.samples.bank.app;

import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.dtm.operations.Operations;
import dev.maynard.dtm.operations.ServiceReport;
import dev.maynard.samples.bank.books.Region;
import dev.maynard.samples.bank.books.Transfers;
import dev.maynard.samples.bank.console.Console;
import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.storage.Location;
import dev.maynard.samples.bank.storage.PreparedBranches;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.logging.LogManager;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.env.AbstractEnvironment;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/** The bank's Spring application, running in this process. */
public final class RunningBank implements AutoCloseable {
    private final Location location;
    private final ConfigurableApplicationContext context;
    private final RecoveryTimer timer;

    /** Work for when every bean has been made, but no port is open and no listener has started. */
    public interface Hook {
        void run(RunningBank starting) throws InterruptedException;
    }

    private RunningBank(Location location, ConfigurableApplicationContext context, RecoveryTimer timer) {
        this.location = location;
        this.context = context;
        this.timer = timer;
    }

    /** Leaves logging to {@code logback.xml}. Call it first in {@code main}. */
    public static void quietenLibraries() {
        System.setProperty(LoggingSystem.SYSTEM_PROPERTY, LoggingSystem.NONE);
        // PostgreSQL's driver logs through the JDK, and quotes URLs.
        LogManager.getLogManager().reset();
    }

    public static RunningBank start(Location location) {
        return start(location, Map.of(), () -> {});
    }

    /**
     * Starts the bank with more properties.
     *
     * @param onRecovery called as the transaction service starts
     */
    public static RunningBank start(Location location, Map<String, String> properties, Runnable onRecovery) {
        Map<String, Object> settings = new HashMap<>(properties);
        settings.put("spring.config.location", "classpath:bank/bank.properties");
        return start(
                BankApplication.class, location, settings, new RecoveryTimer(location, onRecovery), starting -> {});
    }

    /**
     * Starts another application on the bank's databases and log.
     *
     * @param beans what the application may inject, beside the location
     */
    public static RunningBank start(
            Class<?> source,
            Location location,
            Map<String, Object> properties,
            List<Object> beans,
            Hook beforeOpening) {
        return start(source, location, properties, new RecoveryTimer(location, () -> {}), starting -> {
            ConfigurableListableBeanFactory factory = starting.context.getBeanFactory();
            factory.registerSingleton("location", location);
            beans.forEach(bean -> factory.registerSingleton(bean.getClass().getName(), bean));
            // By a definition, since Spring never calls back a singleton that was registered ready-made.
            ((GenericApplicationContext) starting.context)
                    .registerBean(
                            "beforeOpening", SmartInitializingSingleton.class, () -> () -> starting.run(beforeOpening));
        });
    }

    private static RunningBank start(
            Class<?> source,
            Location location,
            Map<String, Object> properties,
            RecoveryTimer timer,
            Consumer<RunningBank> initializer) {
        Map<String, Object> settings = new HashMap<>(properties);
        if (!settings.containsKey("maynard.log.url")) {
            settings.put("maynard.log.directory", location.logDirectory().toString());
        }
        for (Region region : location.chart().regions()) {
            settings.put(
                    "maynard.datasources." + region + ".url",
                    location.database(region).url());
        }
        // Bare, so that variables meant for another Spring application cannot point this one elsewhere.
        ConfigurableEnvironment environment = new AbstractEnvironment() {};
        environment.getPropertySources().addFirst(new MapPropertySource("command line", settings));

        SpringApplication application = new SpringApplication(source);
        application.setEnvironment(environment);
        application.addInitializers(context -> {
            context.getBeanFactory().addBeanPostProcessor(timer);
            initializer.accept(new RunningBank(location, context, timer));
        });
        try {
            return new RunningBank(location, application.run(), timer);
        } catch (RuntimeException e) {
            timer.elapsed().cancel(false);
            throw e;
        }
    }

    private void run(Hook hook) {
        try {
            hook.run(this);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("Interrupted while starting", e);
        }
    }

    /** Runs the bank just long enough to settle what a crash has left in doubt, if one has. */
    public static void recoverIfNeeded(Location location, Console console) throws InterruptedException {
        if (PreparedBranches.in(location).isEmpty()) return;
        try (RunningBank bank = start(location)) {
            bank.awaitRecovery(console);
        }
    }

    /** Waits for recovery, and tells the user if it had anything to do. */
    public void awaitRecovery(Console console) throws InterruptedException {
        Recovery recovery = awaitRecovery();
        if (recovery.commits() + recovery.rollbacks() == 0) return;
        console.note("The bank last stopped in mid-commit. Recovery committed "
                + Text.count(recovery.commits(), "branch", "branches") + " and rolled back " + recovery.rollbacks()
                + ".");
    }

    /** Waits until recovery has done what it can. Branches of another log may still be prepared. */
    public Recovery awaitRecovery() throws InterruptedException {
        long millis;
        try {
            millis = timer.elapsed().get().toMillis();
        } catch (ExecutionException e) {
            throw new IllegalStateException("Recovery failed", e.getCause());
        }
        // A killed process's last prepare can reach its server after the first scan.
        if (!PreparedBranches.in(location).isEmpty()) operations().recover(RecoveryTimer.LIMIT);
        ServiceReport service = operations().service();
        return new Recovery(service.recoveredCommits(), service.recoveredRollbacks(), millis);
    }

    /** What Maynard finds wrong with the servers' settings or the users' privileges. */
    public List<String> warnings() {
        return location.chart().regions().stream()
                .flatMap(region -> context.getBean(region.toString(), EnlistingDataSource.class).problems().stream()
                        .map(problem -> "Warning about the " + region + " database: " + problem))
                .toList();
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    public Transfers transfers() {
        return context.getBean(Transfers.class);
    }

    public Operations operations() {
        return context.getBean(Operations.class);
    }

    @Override
    public void close() {
        context.close();
    }
}
