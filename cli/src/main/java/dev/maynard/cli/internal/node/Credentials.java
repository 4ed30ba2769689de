package dev.maynard.cli.internal.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import dev.maynard.cli.internal.terminal.Terminal;
import java.util.Base64;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Who the operator is, to a running node. Not a record, so that no {@code toString} can show the secret. */
public final class Credentials {
    private static final String PASSWORD = "MAYNARD_PASSWORD";
    private static final String TOKEN = "MAYNARD_TOKEN";
    private static final String HIDDEN = "***";

    private final String scheme;
    private final String encoded;
    private final String secret;

    private Credentials(String scheme, String encoded, String secret) {
        this.scheme = scheme;
        this.encoded = encoded;
        this.secret = secret;
    }

    /** A password if a user is named, and otherwise a token. */
    public static Credentials obtain(@Nullable String user, Map<String, String> environment, Terminal terminal) {
        if (user == null) return bearer(environment.getOrDefault(TOKEN, "").strip());
        if (user.isBlank() || user.contains(":")) {
            throw usage("--user takes a name alone. Give the password in " + PASSWORD + " or at the prompt.");
        }
        String password = environment.getOrDefault(PASSWORD, "");
        if (password.isEmpty() && terminal.isInteractive()) {
            password = terminal.askSecret("Password for " + user + ": ");
        }
        if (password.isEmpty()) {
            throw usage("--user needs a password. Set " + PASSWORD + ", or type it when asked on a terminal.");
        }
        String pair = Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
        return new Credentials("Basic", pair, password);
    }

    private static Credentials bearer(String token) {
        if (token.isEmpty()) throw usage("A running node needs a login. Give --user, or set " + TOKEN + ".");
        // The HTTP client would refuse it too, and quote it in doing so.
        if (!token.chars().allMatch(c -> c > ' ' && c <= '~')) {
            throw usage(TOKEN + " must hold the token alone: printable ASCII, with no spaces.");
        }
        return new Credentials("Bearer", token, token);
    }

    private static Failure usage(String message) {
        return new Failure(Kind.USAGE, message);
    }

    String header() {
        return scheme + " " + encoded;
    }

    /** Takes the secret out of a server's complaint, which may quote the request. */
    String hideIn(String text) {
        return text.replace(encoded, HIDDEN).replace(secret, HIDDEN);
    }
}
