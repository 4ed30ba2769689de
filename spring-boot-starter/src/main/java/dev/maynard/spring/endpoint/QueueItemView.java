package dev.maynard.spring.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.queue.item.QueuedItem;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CoderResult;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * An item as the endpoint shows it.
 *
 * @param content only if it was asked for, since it may be private
 */
record QueueItemView(
        long id,
        String queue,
        QueuedItem.State state,
        int priority,
        @Nullable String key,
        Instant putAt,
        Instant availableAt,
        @Nullable Instant expiresAt,
        int deliveryCount,
        int bodyBytes,
        QueuedItem.@Nullable Failure failure,
        @Nullable Content content) {

    private static final int MAX_SHOWN_BYTES = 4096;
    private static final int MAX_SHOWN_HEADER_LENGTH = 4096;

    /**
     * The headers, and the start of the body: as text if that is UTF-8, and otherwise in Base64.
     *
     * @param cut whether any of the body or the headers is left out
     */
    record Content(
            Map<String, String> headers,
            @Nullable String text,
            @Nullable String base64,
            boolean cut) {}

    static QueueItemView of(QueuedItem item, boolean withContent) {
        byte[] body = item.body();
        return new QueueItemView(
                item.id(),
                item.queue(),
                item.state(),
                item.priority(),
                item.key().orElse(null),
                item.putAt(),
                item.availableAt(),
                item.expiresAt().orElse(null),
                item.deliveryCount(),
                body.length,
                item.failure().orElse(null),
                withContent ? contentOf(item.headers(), body) : null);
    }

    private static Content contentOf(Map<String, String> all, byte[] body) {
        Map<String, String> headers = new TreeMap<>();
        int room = MAX_SHOWN_HEADER_LENGTH;
        for (Map.Entry<String, String> header : all.entrySet()) {
            int length = header.getKey().length() + header.getValue().length();
            if (length > room) continue;
            room -= length;
            headers.put(header.getKey(), header.getValue());
        }
        byte[] shown = Arrays.copyOf(body, Math.min(body.length, MAX_SHOWN_BYTES));
        boolean whole = shown.length == body.length;
        boolean cut = !whole || headers.size() < all.size();
        CharBuffer text = CharBuffer.allocate(shown.length);
        CoderResult result = UTF_8.newDecoder().decode(ByteBuffer.wrap(shown), text, whole);
        return result.isError()
                ? new Content(headers, null, Base64.getEncoder().encodeToString(shown), cut)
                : new Content(headers, text.flip().toString(), null, cut);
    }
}
