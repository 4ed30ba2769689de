package dev.maynard.spring.endpoint;

import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationStyle;

/** Reads the text of a request's fields. Each complaint is an {@link IllegalArgumentException} that names the field. */
final class Fields {
    private Fields() {}

    static String required(String field, @Nullable String text) {
        if (text == null) throw new IllegalArgumentException("Give \"" + field + "\".");
        return text;
    }

    static long number(String field, String text) {
        try {
            return Long.parseLong(text.strip());
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(field + " must be a whole number, in digits alone.", e);
        }
    }

    static int integer(String field, String text) {
        long number = number(field, text);
        if (number != (int) number) throw new IllegalArgumentException(field + " is out of range.");
        return (int) number;
    }

    static boolean flag(String field, String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "true" -> true;
            case "false" -> false;
            default -> throw new IllegalArgumentException(field + " must be true or false.");
        };
    }

    /** As in a property, a bare number is seconds. */
    static Duration duration(String field, String text) {
        try {
            return DurationStyle.detectAndParse(text.strip(), ChronoUnit.SECONDS);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(field + " must be a duration, such as 500ms, 30s or 10m.", e);
        }
    }
}
