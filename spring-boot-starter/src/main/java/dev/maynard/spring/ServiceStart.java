package dev.maynard.spring;

import static java.util.Objects.requireNonNullElse;

import dev.maynard.dtm.TransactionService;
import dev.maynard.dtm.internal.journal.Journal;
import dev.maynard.log.StoreInUseException;
import dev.maynard.log.internal.directory.Forwarding;
import dev.maynard.log.internal.directory.StoppedDirectory;
import dev.maynard.log.internal.disk.LocalDisk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.util.StringUtils;

/**
 * Starts the service on the shared store, or else on the log directory, or beneath that if another context in this JVM
 * has it.
 */
final class ServiceStart {
    /** Spring's test framework keeps 32 contexts open by default. */
    private static final int MAX_CONTEXTS = 256;

    private static final String DEFAULT_DIRECTORY = "maynard-log";

    private static final Log LOG = LogFactory.getLog(ServiceStart.class);

    private final MaynardProperties properties;
    private final String nodeName;

    ServiceStart(MaynardProperties properties) {
        this.properties = properties;
        String given = properties.nodeName();
        nodeName = given == null ? hostName() : given;
    }

    TransactionService start(Supplier<String> applicationName) {
        MaynardProperties.Log log = properties.log();
        Path directory = Path.of(requireNonNullElse(log.directory(), DEFAULT_DIRECTORY))
                .toAbsolutePath()
                .normalize();
        if (log.url() == null) return startIn(directory);
        String application = applicationName.get();
        new LeftDirectory(directory, application).check();
        return startOn(log.url(), application);
    }

    private TransactionService startOn(String url, String application) {
        MaynardProperties.Log log = properties.log();
        try {
            return builder()
                    .applicationName(application)
                    .logUrl(url, log.username(), log.password())
                    .lease(log.lease())
                    .start();
        } catch (IllegalArgumentException e) {
            throw new SetupException(String.valueOf(e.getMessage()), "Correct that maynard.* property.", e);
        } catch (UncheckedIOException e) {
            throw new SetupException(
                    String.valueOf(e.getMessage()),
                    "Check maynard.log.url, maynard.log.username and maynard.log.password. The database must be"
                            + " running, and at the first start the user must be able to create tables in it.",
                    e);
        }
    }

    private TransactionService.Builder builder() {
        return TransactionService.builder()
                .nodeName(nodeName)
                .defaultTimeout(properties.defaultTimeout())
                .recoveryInterval(properties.recoveryInterval())
                .shutdownGrace(properties.shutdownGrace())
                .parallelCommit(properties.parallelCommit());
    }

    private TransactionService startIn(Path configured) {
        for (int number = 1; number <= MAX_CONTEXTS; number++) {
            Path directory = number == 1 ? configured : configured.resolve("context-" + number);
            Optional<TransactionService> service = startUnlessHeldHere(directory, Duration.ZERO);
            if (service.isPresent()) {
                if (number > 1) {
                    LOG.warn("Another context in this JVM holds the transaction log in " + configured
                            + ", so this one uses " + directory + ". That suits tests. Elsewhere give each context"
                            + " its own maynard.log.directory, so that it finds the same log after a crash.");
                }
                return service.get();
            }
        }
        throw new SetupException(
                MAX_CONTEXTS + " contexts in this JVM already have transaction logs in " + configured + ".",
                "Close the contexts that are finished, or give this one its own maynard.log.directory.");
    }

    private Optional<TransactionService> startUnlessHeldHere(Path directory, Duration lockWait) {
        try {
            return Optional.of(
                    builder().logDirectory(directory).logLockWait(lockWait).start());
        } catch (IllegalArgumentException e) {
            throw new SetupException(String.valueOf(e.getMessage()), "Correct that maynard.* property.", e);
        } catch (UncheckedIOException e) {
            IOException cause = e.getCause();
            if (!(cause instanceof StoreInUseException inUse)) {
                refuseIfMoved(directory);
                throw new SetupException(
                        "Maynard cannot open its transaction log in " + directory + ": " + e.getMessage(),
                        "Mend that, or set maynard.log.directory to a directory that this process can write."
                                + " Never delete a log that may hold unfinished transactions.",
                        e);
            }
            if (inUse.heldByThisProcess()) {
                return Optional.empty();
            }
            Duration fullWait = properties.log().lockWait();
            if (!lockWait.equals(fullWait)) {
                return startUnlessHeldHere(directory, fullWait);
            }
            throw new SetupException(
                    String.valueOf(inUse.getMessage()),
                    "Stop the other process, or give this one its own maynard.log.directory."
                            + " If the other is only slow to stop, raise maynard.log.lock-wait.",
                    e);
        }
    }

    private static void refuseIfMoved(Path directory) {
        Forwarding forwarding;
        try {
            forwarding = StoppedDirectory.forwarding(new LocalDisk(), directory, Journal.LOG_NAME);
        } catch (IOException e) {
            return; // The failure that led here says more.
        }
        if (forwarding == null) return;
        throw new SetupException(
                "Maynard cannot use " + directory + ". " + forwarding.directions(),
                "Set maynard.log.url, and remove maynard.log.directory.");
    }

    private static String hostName() {
        // The variables come first because a lookup can take seconds where the host's name does not resolve.
        for (String variable : new String[] {"HOSTNAME", "COMPUTERNAME"}) {
            String name = System.getenv(variable);
            if (StringUtils.hasText(name)) {
                return name;
            }
        }
        try {
            return InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException e) {
            return "localhost";
        }
    }
}
