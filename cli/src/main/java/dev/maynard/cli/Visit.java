package dev.maynard.cli;

import dev.maynard.cli.internal.node.Credentials;
import dev.maynard.cli.internal.node.Endpoint;
import dev.maynard.cli.internal.node.EndpointAddress;
import dev.maynard.cli.internal.node.LogDirectory;
import dev.maynard.cli.internal.node.Node;
import dev.maynard.cli.internal.node.RunningNode;
import dev.maynard.cli.internal.node.StoppedNode;
import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import dev.maynard.cli.internal.terminal.Terminal;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** One run of the command: who is asking, and the way to the node that they named. */
record Visit(Target target, Terminal terminal, Map<String, String> environment, InstantSource clock) {
    private static final int DEFAULT_TIMEOUT_SECONDS = 30;
    private static final int MAX_TIMEOUT_SECONDS = 3600;

    Node node() {
        if ((target.log == null) == (target.url == null)) {
            throw usage("Give either --log DIR for a stopped node, or --url URL for a running one.");
        }
        if (target.url == null) return new StoppedNode(logDirectory(), localOperator(), clock.instant());
        return new RunningNode(endpoint("maynard"));
    }

    /** The running node's Actuator endpoint of this id. */
    Endpoint endpoint(String id) {
        if (target.url == null || target.log != null) {
            throw usage("This works on a running node: give --url URL, and no --log.");
        }
        int seconds = Objects.requireNonNullElse(target.timeoutSeconds, DEFAULT_TIMEOUT_SECONDS);
        if (seconds < 1 || seconds > MAX_TIMEOUT_SECONDS) {
            throw usage("--timeout must be from 1 to " + MAX_TIMEOUT_SECONDS + " seconds.");
        }
        EndpointAddress address = EndpointAddress.parse(target.url, id);
        if (address.isInTheClear()) {
            terminal.tell(List.of("Warning: " + address + " is plain HTTP, so anyone on the way can read the password"
                    + " or token. Use https, or a tunnel to localhost."));
        }
        Credentials credentials = Credentials.obtain(target.user, environment, terminal);
        return new Endpoint(address, credentials, Duration.ofSeconds(seconds));
    }

    LogDirectory logDirectory() {
        if (target.log == null || target.url != null) {
            throw usage("This works on a stopped node's files: give --log DIR, and no --url.");
        }
        if (target.user != null || target.timeoutSeconds != null) {
            throw usage("--user and --timeout go with --url. With --log, the audit trail names this system's user.");
        }
        return new LogDirectory(target.log);
    }

    /** The name for the audit trail of a stopped node. A running one takes the name from the login. */
    String localOperator() {
        String user = System.getProperty("user.name", "unknown");
        String person = environment.getOrDefault("SUDO_USER", "");
        return person.isBlank() || person.equals(user) ? user : person + " (as " + user + ")";
    }

    private static Failure usage(String message) {
        return new Failure(Kind.USAGE, message);
    }

    /** The environment holds secrets. */
    @Override
    public String toString() {
        return "Visit";
    }
}
