package dev.maynard.acms.queued.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.maynard.acms.internal.desk.FrontDesk;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * What a sender is given to find a request by: 16 digits of its fingerprint, and then its key in Base64 for URLs. Keys
 * belong to their users, so a ticket leads nowhere in another's hands.
 */
record Ticket(String digits, String key) {
    private static final int DIGITS = 16;
    private static final Pattern FORM = Pattern.compile("[0-9a-f]{" + DIGITS + "}[\\w-]{2,400}");
    private static final Pattern KEY = Pattern.compile("[ -~]{1," + FrontDesk.MAX_KEY_LENGTH + "}");

    static Ticket of(String fingerprint, String key) {
        return new Ticket(fingerprint.substring(0, DIGITS), key);
    }

    static Optional<Ticket> parse(String id) {
        if (!FORM.matcher(id).matches() || (id.length() - DIGITS) % 4 == 1) return Optional.empty();
        String key = new String(Base64.getUrlDecoder().decode(id.substring(DIGITS)), ISO_8859_1);
        return KEY.matcher(key).matches() && !key.isBlank() ? Optional.of(of(id, key)) : Optional.empty();
    }

    /** A key may have served for another request too, if the first failed or has expired. */
    boolean isFor(String fingerprint) {
        return fingerprint.startsWith(digits);
    }

    String id() {
        return digits + Base64.getUrlEncoder().withoutPadding().encodeToString(key.getBytes(ISO_8859_1));
    }
}
