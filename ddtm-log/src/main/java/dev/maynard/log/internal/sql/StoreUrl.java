package dev.maynard.log.internal.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Properties;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A store's JDBC URL and credentials. As text it shows the server and the database, and nothing secret. */
public final class StoreUrl {
    private static final int MAX_LENGTH = 4096;
    private static final int MAX_CAUSES = 16;
    private static final Pattern SECRET = Pattern.compile("(?i)(?:password|pwd|secret|token)\\w*=([^&]+)");
    private static final Pattern USER_INFO = Pattern.compile("//[^/@:]*:(.*)@");

    /** Up to the first character that could start a parameter. */
    private static final Pattern PLACE = Pattern.compile("[\\w.:/~,\\[\\]\\\\-]*");

    private final String url;
    private final @Nullable String user;
    private final @Nullable String password;
    private final List<String> secrets = new ArrayList<>();

    public StoreUrl(String url, @Nullable String user, @Nullable String password) {
        if (url.length() > MAX_LENGTH) {
            throw new IllegalArgumentException("The log's URL is longer than " + MAX_LENGTH + " characters.");
        }
        this.url = url.strip();
        this.user = user;
        this.password = password;
        if (password != null) secrets.add(password);
        for (MatchResult found : SECRET.matcher(this.url).results().toList()) {
            // H2 ends a value at a semicolon, and the others do not.
            secrets.addAll(List.of(found.group(1), found.group(1).split(";", -1)[0], decoded(found.group(1))));
        }
        secrets.removeIf(String::isEmpty);
        secrets.sort(Comparator.comparingInt(String::length).reversed());
        if (USER_INFO.matcher(this.url.split("[?;][\\w.]+=", -1)[0]).find()) {
            throw new IllegalArgumentException("The log's URL has a user and password before an '@', which JDBC drivers"
                    + " do not read. End it with ?user=...&password=... instead.");
        }
        // The driver would take it for a part of a name, and that gets into logs.
        if (!this.url.startsWith("jdbc:h2:")
                && SECRET.matcher(this.url.split("\\?", -1)[0]).find()) {
            throw new IllegalArgumentException("The log's URL has a password before its '?'. Start the parameters with"
                    + " '?', and join them with '&'.");
        }
    }

    private static String decoded(String value) {
        try {
            return URLDecoder.decode(value, UTF_8);
        } catch (IllegalArgumentException e) {
            return value;
        }
    }

    String value() {
        return url;
    }

    void addCredentials(Properties properties) {
        if (user != null) properties.setProperty("user", user);
        if (password != null) properties.setProperty("password", password);
    }

    /** A driver's words, which may quote the URL. */
    String scrub(String message) {
        String clean = message.replace(url, toString());
        for (String secret : secrets) clean = clean.replace(secret, "***");
        return clean;
    }

    /** The exception, or null if it or a cause shows a secret. */
    @Nullable
    Throwable ifDiscreet(Throwable thrown) {
        Throwable cause = thrown;
        for (int depth = 0; cause != null && depth < MAX_CAUSES; depth++, cause = cause.getCause()) {
            if (cause.getSuppressed().length > 0 || !scrub(cause.toString()).equals(cause.toString())) return null;
        }
        return thrown;
    }

    @Override
    public String toString() {
        return PLACE.matcher(url).results().findFirst().map(MatchResult::group).orElse("");
    }
}
