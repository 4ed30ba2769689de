package dev.maynard.spring;

import dev.maynard.dtm.TransactionService;
import dev.maynard.log.StoreInUseException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.util.StringUtils;

/** Starts the service on the configured log directory, or beneath it if another context in this JVM has that one. */
final class ServiceStart {
    /** Spring's test framework keeps 32 contexts open by default. */
    private static final int MAX_CONTEXTS = 256;

    private static final Log LOG = LogFactory.getLog(ServiceStart.class);

    private final MaynardProperties properties;
    private final String nodeName;

    ServiceStart(MaynardProperties properties) {
        this.properties = properties;
        String given = properties.nodeName();
        nodeName = given == null ? hostName() : given;
    }

    TransactionService start() {
        Path configured = Path.of(properties.log().directory()).toAbsolutePath().normalize();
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
            return Optional.of(TransactionService.builder()
                    .nodeName(nodeName)
                    .logDirectory(directory)
                    .logLockWait(lockWait)
                    .defaultTimeout(properties.defaultTimeout())
                    .recoveryInterval(properties.recoveryInterval())
                    .shutdownGrace(properties.shutdownGrace())
                    .parallelCommit(properties.parallelCommit())
                    .start());
        } catch (IllegalArgumentException e) {
            throw new SetupException(String.valueOf(e.getMessage()), "Correct that maynard.* property.", e);
        } catch (UncheckedIOException e) {
            IOException cause = e.getCause();
            if (!(cause instanceof StoreInUseException inUse)) {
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
