package dev.maynard.samples.bank.tpca.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.util.Base64;

/**
 * Where a bank serves, and the password of its users.
 *
 * @param url with no slash at its end
 */
public record Address(URI url, String password) {
    public URI task(String name) {
        return URI.create(url + "/tasks/bank/" + name);
    }

    /** The value of the {@code Authorization} header. */
    public String credentials(String user) {
        return "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
    }

    @Override
    public String toString() {
        return url.toString();
    }
}
