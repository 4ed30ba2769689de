package dev.maynard.acms.web.internal.draft;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads a time of day as people type it, alone or after a date. Each method throws {@link IllegalArgumentException} with
 * what to tell the user.
 */
final class TypedTime {
    private static final Pattern TIME = Pattern.compile("(?<hour>\\d{1,2})"
            + "(?:[:.h]?(?<minute>\\d\\d)(?:[:.](?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?)?"
            + "(?: ?(?<half>[ap])\\.?m\\.?)?");
    private static final Pattern AFTER_DATE =
            Pattern.compile("(?<date>" + TypedDate.FORM + ")(?:(?:t|,? (?:at )?)(?<time>.+))?");
    private static final Pattern OFFSET =
            Pattern.compile(" ?(?:(?:utc|gmt)? ?(?<sign>[+-])(?<hours>\\d\\d?)(?<rest>(?::?\\d\\d){0,2})|z|utc|gmt)$");
    private static final int HALF_DAY = 12;

    private TypedTime() {}

    static LocalTime read(String typed) {
        Matcher parts = TIME.matcher(plain(typed));
        if (!parts.matches() || (parts.group("minute") == null && parts.group("half") == null)) throw notATime();
        int hour = Integer.parseInt(parts.group("hour"));
        String half = parts.group("half");
        if (half != null) {
            if (hour < 1 || hour > HALF_DAY) throw notATime();
            hour = hour % HALF_DAY + (half.equals("p") ? HALF_DAY : 0);
        }
        LocalTime time;
        try {
            int nanos = Integer.parseInt((digits(parts, "fraction") + "0".repeat(9)).substring(0, 9));
            time = LocalTime.of(
                    hour, Integer.parseInt(digits(parts, "minute")), Integer.parseInt(digits(parts, "second")), nanos);
        } catch (DateTimeException e) {
            throw notATime();
        }
        if (half == null && parts.group("hour").length() == 1 && hour > 0) {
            throw new IllegalArgumentException(
                    "is ambiguous: it could be before or after noon. Type " + time + " or " + time.plusHours(HALF_DAY));
        }
        return time;
    }

    static LocalDateTime readWithDate(String typed) {
        Matcher parts = AFTER_DATE.matcher(plain(typed));
        if (!parts.matches()) throw new IllegalArgumentException("must be a date and time, such as 2030-01-31 14:30");
        LocalDate date = TypedDate.read(parts.group("date"));
        String time = parts.group("time");
        if (time == null) throw new IllegalArgumentException("must have a time after the date, such as 14:30");
        if (OFFSET.matcher(time).find()) throw new IllegalArgumentException("must be a local time, with no offset");
        return date.atTime(read(time));
    }

    static OffsetDateTime readWithOffset(String typed) {
        String text = plain(typed);
        Matcher offset = OFFSET.matcher(text);
        // A date's own last part can look like an offset.
        if (!offset.find()
                || !AFTER_DATE.matcher(text.substring(0, offset.start())).matches()) {
            throw new IllegalArgumentException(
                    "must have a date, a time and an offset from UTC, such as 2030-01-31 14:30 +01:00");
        }
        return readWithDate(text.substring(0, offset.start())).atOffset(offsetOf(offset));
    }

    private static ZoneOffset offsetOf(Matcher offset) {
        if (offset.group("sign") == null) return ZoneOffset.UTC;
        String hours = offset.group("hours").length() == 1 ? "0" + offset.group("hours") : offset.group("hours");
        try {
            return ZoneOffset.of(
                    offset.group("sign") + hours + offset.group("rest").replace(":", ""));
        } catch (DateTimeException e) {
            throw new IllegalArgumentException("must have an offset between -18:00 and +18:00", e);
        }
    }

    private static String plain(String typed) {
        return TypedText.plain(typed).toLowerCase(Locale.ROOT);
    }

    private static String digits(Matcher parts, String name) {
        return Objects.requireNonNullElse(parts.group(name), "0");
    }

    private static IllegalArgumentException notATime() {
        return new IllegalArgumentException("must have a time such as 14:30 or 2:30 pm");
    }
}
