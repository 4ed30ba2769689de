package dev.maynard.acms.web.internal.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/**
 * Reads a POST's body, whole, before the task holds a server or a transaction.
 *
 * <p>The rule on media types is also the guard against requests forged by other sites. A browser adds remembered
 * credentials to those, but sends JSON across sites only where CORS allows it.
 */
final class RequestBody {
    static final int MAX_BYTES = 1 << 20;

    private RequestBody() {}

    static byte[] read(HttpServletRequest request) {
        String type = request.getHeader("Content-Type");
        Charset charset = type == null || type.equals(Call.JSON) ? null : charsetOfJson(type);
        String coding = request.getHeader("Content-Encoding");
        if (coding != null && !coding.equalsIgnoreCase("identity")) {
            throw Problem.of(415, "Send the body with no Content-Encoding.");
        }
        byte[] body = bytes(request);
        // A task with no input needs no body. Every browser names the origin of a POST.
        if (type == null && (body.length > 0 || request.getHeader("Origin") != null)) throw notJson();
        return charset == null || charset.equals(UTF_8) ? body : inUtf8(body, charset);
    }

    private static @Nullable Charset charsetOfJson(String header) {
        MediaType type;
        try {
            type = MediaType.parseMediaType(header);
        } catch (IllegalArgumentException e) {
            throw notJson();
        }
        if (!type.equalsTypeAndSubtype(MediaType.APPLICATION_JSON)) throw notJson();
        return type.getCharset();
    }

    private static byte[] bytes(HttpServletRequest request) {
        long declared = request.getContentLengthLong();
        if (declared > MAX_BYTES) throw tooLarge();
        byte[] body;
        try {
            body = request.getInputStream().readNBytes(declared < 0 ? MAX_BYTES + 1 : (int) declared);
        } catch (IOException e) {
            throw cutShort();
        }
        if (body.length > MAX_BYTES) throw tooLarge();
        if (body.length < declared) throw cutShort();
        return body;
    }

    private static byte[] inUtf8(byte[] body, Charset charset) {
        try {
            return charset.newDecoder().decode(ByteBuffer.wrap(body)).toString().getBytes(UTF_8);
        } catch (CharacterCodingException e) {
            throw Problem.of(400, "The body is not in " + charset + ", as its Content-Type says.");
        }
    }

    private static Problem notJson() {
        return Problem.of(415, "Send the body as JSON, with the header 'Content-Type: " + Call.JSON + "'.");
    }

    private static Problem tooLarge() {
        return Problem.of(413, "The body is larger than 1 MB (" + MAX_BYTES + " bytes).");
    }

    private static Problem cutShort() {
        return Problem.of(400, "The body did not arrive whole.");
    }
}
