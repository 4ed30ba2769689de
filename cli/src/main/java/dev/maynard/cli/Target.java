package dev.maynard.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The options that say which node is meant. They may stand before or after the subcommand. */
final class Target {
    @Option(
            names = "--log",
            paramLabel = "DIR",
            scope = ScopeType.INHERIT,
            description = "A stopped node's log directory.")
    @Nullable
    Path log;

    @Option(
            names = "--url",
            paramLabel = "URL",
            scope = ScopeType.INHERIT,
            description = "A running node: the application's base address, or its endpoint's own.")
    @Nullable
    String url;

    @Option(
            names = "--user",
            paramLabel = "NAME",
            scope = ScopeType.INHERIT,
            description = "The login for --url, whose password comes from MAYNARD_PASSWORD or a prompt. Without it,"
                    + " MAYNARD_TOKEN is sent as a bearer token.")
    @Nullable
    String user;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            scope = ScopeType.INHERIT,
            description = "How long each request to --url may take: 1 to 3600, and 30 by default.")
    @Nullable
    Integer timeoutSeconds;
}
