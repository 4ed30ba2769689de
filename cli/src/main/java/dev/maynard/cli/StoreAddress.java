package dev.maynard.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import dev.maynard.log.internal.sql.StoreDesk;
import dev.maynard.log.internal.sql.StoreUrl;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The options that say which store is meant. The variables are those that a Spring Boot node reads. */
final class StoreAddress {
    private static final String URL = "MAYNARD_LOG_URL";
    private static final String USERNAME = "MAYNARD_LOG_USERNAME";
    private static final String PASSWORD = "MAYNARD_LOG_PASSWORD";
    private static final int MAX_FILE_BYTES = 16 * 1024;

    @Option(
            names = "--store",
            paramLabel = "JDBC_URL",
            scope = ScopeType.INHERIT,
            description = "The store, if not the one in " + URL + ". Its login may come from " + USERNAME + " and "
                    + PASSWORD + ".")
    @Nullable
    String url;

    @Option(
            names = "--store-file",
            paramLabel = "FILE",
            scope = ScopeType.INHERIT,
            description = "A file that holds the store's URL and nothing else.")
    @Nullable
    String file;

    /** What is done at the store. */
    interface Errand {
        Answer run(StoreDesk store) throws IOException;
    }

    Answer visit(Visit visit, Errand errand) {
        Target target = visit.target();
        if (target.url != null || target.user != null || target.timeoutSeconds != null) {
            throw usage("--url, --user and --timeout are for a running node. Name a store with --store.");
        }
        Map<String, String> environment = visit.environment();
        String given = given(visit);
        try (StoreDesk store =
                new StoreDesk(new StoreUrl(given, environment.get(USERNAME), environment.get(PASSWORD)))) {
            return errand.run(store);
        } catch (IllegalArgumentException e) {
            throw new Failure(Kind.USAGE, String.valueOf(e.getMessage()), e);
        } catch (IllegalStateException e) {
            throw new Failure(Kind.REFUSED, String.valueOf(e.getMessage()), e);
        } catch (IOException e) {
            throw new Failure(Kind.UNAVAILABLE, String.valueOf(e.getMessage()), e);
        }
    }

    private String given(Visit visit) {
        if (url != null && file != null) throw usage("Give --store or --store-file, and not both.");
        if (url != null && url.matches("(?is).*(password|pwd)=.*")) {
            visit.terminal()
                    .tell(List.of("Warning: other users can see a password on the command line. Put it in " + PASSWORD
                            + ", or the URL in --store-file."));
        }
        String found = url != null
                ? url
                : file != null ? read(file) : visit.environment().get(URL);
        if (found == null || found.isBlank()) {
            throw usage("Name the store: give --store JDBC_URL or --store-file FILE, or set " + URL + ".");
        }
        return found;
    }

    /** Neither the name nor the text is quoted, since either may be a secret in the wrong place. */
    private static String read(String file) {
        String text;
        try (InputStream in = Files.newInputStream(Path.of(file))) {
            text = new String(in.readNBytes(MAX_FILE_BYTES), UTF_8).strip();
        } catch (IOException | InvalidPathException e) {
            throw new Failure(Kind.NOT_FOUND, "--store-file names no file that this user can read.");
        }
        if (text.startsWith("jdbc:") && text.lines().count() == 1) return text;
        throw usage("--store-file must hold one line: a URL that starts with jdbc:.");
    }

    private static Failure usage(String message) {
        return new Failure(Kind.USAGE, message);
    }
}
