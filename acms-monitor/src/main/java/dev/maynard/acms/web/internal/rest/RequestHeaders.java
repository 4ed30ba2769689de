package dev.maynard.acms.web.internal.rest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.acms.internal.desk.FrontDesk;
import jakarta.servlet.http.HttpServletRequest;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Base64;
import java.util.Collections;
import java.util.Comparator;
import java.util.Enumeration;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/** Reads the headers that the REST agent knows. Each method throws a {@link Problem} that names a faulty one. */
final class RequestHeaders {
    static final String KEY = "Idempotency-Key";
    static final String PASSWORD = "Maynard-Password";

    private static final Pattern ASYNC =
            Pattern.compile("(?:^|,)\\s*+respond-async\\s*+(?:[,;]|$)", Pattern.CASE_INSENSITIVE);

    private RequestHeaders() {}

    static @Nullable String single(HttpServletRequest request, String name) {
        Enumeration<String> values = request.getHeaders(name);
        if (!values.hasMoreElements()) return null;
        String value = values.nextElement();
        if (values.hasMoreElements()) throw Problem.inHeader(name, "is repeated");
        return value;
    }

    /** The key, bare or as a structured field's string: {@code abc} and {@code "abc"} are the same. */
    static @Nullable String key(HttpServletRequest request) {
        String value = single(request, KEY);
        if (value == null) return null;
        String key = value.startsWith("\"") ? unquoted(value) : value;
        boolean sound = !key.isBlank() && key.length() <= FrontDesk.MAX_KEY_LENGTH;
        for (int i = 0; sound && i < key.length(); i++) sound = key.charAt(i) >= ' ' && key.charAt(i) <= '~';
        if (sound) return key;
        throw Problem.inHeader(KEY, "must be 1 to " + FrontDesk.MAX_KEY_LENGTH + " printable ASCII characters");
    }

    private static String unquoted(String value) {
        StringBuilder text = new StringBuilder();
        int last = value.length() - 1;
        int at = 1;
        while (at < last && value.charAt(at) != '"') {
            if (value.charAt(at) == '\\') {
                if (value.charAt(at + 1) != '"' && value.charAt(at + 1) != '\\') break;
                at++;
            }
            text.append(value.charAt(at++));
        }
        if (at == last && value.charAt(last) == '"') return text.toString();
        throw Problem.inHeader(KEY, "starts with a quote, and is not one quoted string");
    }

    static @Nullable String password(HttpServletRequest request) {
        String value = single(request, PASSWORD);
        if (value == null) return null;
        String password = fromBase64(value);
        if (password == null) throw Problem.inHeader(PASSWORD, "must be in Base64");
        return password;
    }

    /** Null if it is not Base64. Some clients encode a password in Latin-1, whatever the server asks for. */
    static @Nullable String fromBase64(String value) {
        byte[] bytes;
        try {
            bytes = Base64.getDecoder().decode(value);
        } catch (IllegalArgumentException e) {
            return null;
        }
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            return new String(bytes, ISO_8859_1);
        }
    }

    static boolean prefersAsync(HttpServletRequest request) {
        return Collections.list(request.getHeaders("Prefer")).stream()
                .anyMatch(value -> ASYNC.matcher(value).find());
    }

    /** Call this before the task runs: a 406 must change nothing. */
    static void requireJsonAccepted(HttpServletRequest request) {
        String first = request.getHeader("Accept");
        if (first == null || first.equals("*/*") || first.equals(Call.JSON) || first.isBlank()) return;
        boolean accepted;
        try {
            accepted = MediaType.parseMediaTypes(Collections.list(request.getHeaders("Accept"))).stream()
                    .filter(range -> range.includes(MediaType.APPLICATION_JSON))
                    .max(Comparator.comparing(MediaType::isConcrete).thenComparing(range -> !range.isWildcardType()))
                    .filter(range -> range.getQualityValue() > 0)
                    .isPresent();
        } catch (IllegalArgumentException e) {
            throw Problem.inHeader("Accept", "is malformed");
        }
        if (!accepted) throw Problem.of(406, "Answers are " + Call.JSON + ", which the header Accept rules out.");
    }
}
