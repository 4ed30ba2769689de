package dev.maynard.queue.item;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.maynard.queue.item.QueueException.Reason;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Something to put in a queue. It never changes: each {@code with} method gives a new one. */
public final class Item {
    /** The largest body. */
    public static final int MAX_BODY_BYTES = 8_000_000;

    /** The longest key, in characters. */
    public static final int MAX_KEY_LENGTH = 1000;

    /** The most characters in all the headers' names and values, with 4 more counted for each header. */
    public static final int MAX_HEADER_LENGTH = 100_000;

    /** The most urgent priority. The least is 0, and the default is 4. */
    public static final int MAX_PRIORITY = 9;

    private static final int DEFAULT_PRIORITY = 4;
    private static final Duration MAX_DURATION = Duration.ofDays(36_500);

    private final byte[] body;
    private final Map<String, String> headers;
    private final @Nullable String key;
    private final int priority;
    private final Duration delay;
    private final @Nullable Duration timeToLive;

    private Item(
            byte[] body,
            Map<String, String> headers,
            @Nullable String key,
            int priority,
            Duration delay,
            @Nullable Duration timeToLive) {
        this.body = body;
        this.headers = headers;
        this.key = key;
        this.priority = priority;
        this.delay = delay;
        this.timeToLive = timeToLive;
    }

    /** An item with a copy of these bytes as its body. */
    public static Item of(byte[] body) {
        if (requireNonNull(body, "The body is null.").length > MAX_BODY_BYTES) {
            throw new QueueException(
                    Reason.TOO_LARGE,
                    "An item's body of " + body.length + " bytes is over the limit of " + MAX_BODY_BYTES
                            + ". Store it elsewhere, and queue a reference to it.");
        }
        return new Item(body.clone(), Map.of(), null, DEFAULT_PRIORITY, Duration.ZERO, null);
    }

    /** An item whose body is this text in UTF-8. */
    public static Item of(String text) {
        return of(whole("body", text).getBytes(UTF_8));
    }

    public Item withHeader(String name, String value) {
        return withHeaders(Map.of(whole("header name", name), whole("header value", value)));
    }

    /** Adds headers, and replaces those of the same names. */
    public Item withHeaders(Map<String, String> added) {
        Map<String, String> all = new LinkedHashMap<>(headers);
        added.forEach((name, value) -> all.put(whole("header name", name), whole("header value", value)));
        long length = 0;
        for (Map.Entry<String, String> header : all.entrySet()) {
            length += 4L + header.getKey().length() + header.getValue().length();
        }
        requireWithin("headers have", length, MAX_HEADER_LENGTH);
        return new Item(body, Collections.unmodifiableMap(all), key, priority, delay, timeToLive);
    }

    /** A key by which the item can be taken or browsed. Many items may share one. */
    public Item withKey(String key) {
        requireWithin("key has", whole("key", key).length(), MAX_KEY_LENGTH);
        return new Item(body, headers, key, priority, delay, timeToLive);
    }

    /** From 0 to 9. The higher is taken first. */
    public Item withPriority(int priority) {
        if (priority < 0 || priority > MAX_PRIORITY) {
            throw new IllegalArgumentException(
                    "An item's priority must be from 0 to " + MAX_PRIORITY + ", and is " + priority + ".");
        }
        return new Item(body, headers, key, priority, delay, timeToLive);
    }

    /** How long after it is put the item can first be taken. */
    public Item withDelay(Duration delay) {
        return new Item(body, headers, key, priority, checked("delay", delay, Duration.ZERO), timeToLive);
    }

    /** How long after it is put the item expires, if nobody has taken it. */
    public Item withTimeToLive(Duration timeToLive) {
        return new Item(body, headers, key, priority, delay, checked("time to live", timeToLive, Duration.ofMillis(1)));
    }

    /** A copy of the body. */
    public byte[] body() {
        return body.clone();
    }

    public Map<String, String> headers() {
        return headers;
    }

    public Optional<String> key() {
        return Optional.ofNullable(key);
    }

    public int priority() {
        return priority;
    }

    public Duration delay() {
        return delay;
    }

    public Optional<Duration> timeToLive() {
        return Optional.ofNullable(timeToLive);
    }

    private static void requireWithin(String what, long length, int limit) {
        if (length <= limit) return;
        throw new QueueException(
                Reason.TOO_LARGE,
                "An item's " + what + " " + length + " characters, which is over the limit of " + limit
                        + ". Long text belongs in the body.");
    }

    /** UTF-8 would turn half a surrogate pair into a question mark, and the text would not come back as it went in. */
    private static String whole(String what, @Nullable String text) {
        if (text == null) throw new NullPointerException("An item's " + what + " is null.");
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            if (Character.isSurrogate(text.charAt(i)) && Character.isBmpCodePoint(text.codePointAt(i))) {
                throw new IllegalArgumentException(
                        "Character " + (i + 1) + " of an item's " + what + " is half of a surrogate pair.");
            }
        }
        return text;
    }

    private static Duration checked(String what, Duration value, Duration least) {
        if (value.compareTo(least) >= 0 && value.compareTo(MAX_DURATION) <= 0) return value;
        throw new IllegalArgumentException(
                "An item's " + what + " must be from " + least.toMillis() + " ms to 100 years, and is " + value + ".");
    }
}
