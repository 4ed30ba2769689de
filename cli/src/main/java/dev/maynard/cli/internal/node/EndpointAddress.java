package dev.maynard.cli.internal.node;

import dev.maynard.cli.internal.terminal.Failure;
import dev.maynard.cli.internal.terminal.Failure.Kind;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * Where a running node's Actuator endpoint is.
 *
 * @param uri the endpoint's own address, with no slash at its end
 */
public record EndpointAddress(URI uri) {
    private static final int MAX_PORT = 65_535;
    private static final Pattern LOOPBACK =
            Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[(::1|0:0:0:0:0:0:0:1)]", Pattern.CASE_INSENSITIVE);

    /** Takes an application's base address, Actuator's, or the endpoint's own. No error repeats the text. */
    public static EndpointAddress parse(String text) {
        return parse(text, "maynard");
    }

    /** The same, for the endpoint of this id, which stands beside {@code maynard}. */
    public static EndpointAddress parse(String text, String id) {
        if (text.contains("@")) {
            throw new Failure(
                    Kind.USAGE,
                    "--url must not hold a user or a password. Give --user, and the password in MAYNARD_PASSWORD or"
                            + " at the prompt.");
        }
        URI given;
        try {
            given = new URI(text.strip()).parseServerAuthority();
        } catch (URISyntaxException e) {
            throw malformed(e.getReason());
        }
        String scheme = String.valueOf(given.getScheme()).toLowerCase(Locale.ROOT);
        if (!scheme.equals("http") && !scheme.equals("https")) throw malformed("It must start with http or https");
        if (given.getHost() == null || given.getPort() > MAX_PORT) throw malformed("It has no valid host and port");
        if (given.getRawQuery() != null || given.getRawFragment() != null) {
            throw malformed("It must have no query or fragment");
        }
        String path = given.getRawPath().replaceFirst("/+$", "");
        if (path.endsWith("/maynard") || path.endsWith("/" + id)) path = path.substring(0, path.lastIndexOf('/'));
        else if (!path.endsWith("/actuator")) path += "/actuator";
        return new EndpointAddress(URI.create(scheme + "://" + given.getRawAuthority() + path + "/" + id));
    }

    private static Failure malformed(String why) {
        return new Failure(Kind.USAGE, "--url is not an address such as https://orders.example:8443. " + why + ".");
    }

    /** The endpoint's id, which ends its path. */
    String id() {
        return uri.getPath().substring(uri.getPath().lastIndexOf('/') + 1);
    }

    /** Whether others on the network could read the credentials. It goes by the name alone, and looks nothing up. */
    public boolean isInTheClear() {
        return uri.getScheme().equals("http")
                && !LOOPBACK.matcher(uri.getHost()).matches();
    }

    @Override
    public String toString() {
        return uri.toString();
    }
}
