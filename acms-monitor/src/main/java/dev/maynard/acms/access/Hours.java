package dev.maynard.acms.access;

import dev.maynard.acms.internal.Names;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times of the week, such as {@code MON-FRI 08:00-18:00; SAT 09:00-12:00 Europe/London}. */
public final class Hours {
    private static final String ALWAYS = "always";
    private static final int MAX_LENGTH = 1000;
    private static final int DAY = 24 * 60;
    private static final int WEEK = 7 * DAY;
    private static final Pattern SPAN = Pattern.compile(
            "([a-z][a-z, -]*?)?\\s*(\\d\\d?):(\\d\\d)\\s*-\\s*(\\d\\d?):(\\d\\d)(?:\\s+(\\S+))?",
            Pattern.CASE_INSENSITIVE);

    private final String text;
    /** One bit for each minute from Monday at 00:00. */
    private final BitSet minutes;

    private final ZoneId zone;

    private Hours(String text, BitSet minutes, ZoneId zone) {
        this.text = text;
        this.minutes = minutes;
        this.zone = zone;
    }

    public static Hours always() {
        BitSet all = new BitSet(WEEK);
        all.set(0, WEEK);
        return new Hours(ALWAYS, all, ZoneId.of("UTC"));
    }

    /**
     * Reads {@code always}, or spans with semicolons between them and a time zone after the last. Without days a span is
     * daily, and without a zone the times are this machine's. A span that ends before it starts runs past midnight.
     */
    public static Hours parse(String hours) {
        String text = hours.strip().replaceAll("\\s+", " ");
        if (text.equalsIgnoreCase(ALWAYS)) return always();
        if (text.length() > MAX_LENGTH) throw refusal(text, "it is over " + MAX_LENGTH + " characters");
        BitSet minutes = new BitSet(WEEK);
        ZoneId zone = null;
        for (String span : text.split(";", -1)) {
            Matcher parts = SPAN.matcher(span.strip());
            if (!parts.matches()) throw refusal(text, Names.quoted(span.strip()) + " is not a span of time");
            if (zone != null) throw refusal(text, "the time zone must come last");
            int from = minuteOf(text, parts.group(2), parts.group(3));
            int to = minuteOf(text, parts.group(4), parts.group(5));
            if (from == to || from == DAY) throw refusal(text, "a whole day is 00:00-24:00");
            int length = to > from ? to - from : to + DAY - from;
            for (DayOfWeek day : daysOf(text, parts.group(1) == null ? "MON-SUN" : parts.group(1))) {
                for (int i = 0; i < length; i++) minutes.set(((day.getValue() - 1) * DAY + from + i) % WEEK);
            }
            if (parts.group(6) != null) zone = zoneOf(text, parts.group(6));
        }
        return zone != null
                ? new Hours(text, minutes, zone)
                : new Hours(text + " " + ZoneId.systemDefault(), minutes, ZoneId.systemDefault());
    }

    public boolean includes(Instant time) {
        return minutes.nextClearBit(0) >= WEEK || minutes.get(minuteOfWeek(time.atZone(zone)));
    }

    /** The wait from a time until these hours next begin; zero if they include it. */
    public Duration waitFrom(Instant time) {
        if (includes(time)) return Duration.ZERO;
        ZonedDateTime local = time.atZone(zone);
        int now = minuteOfWeek(local);
        int next = minutes.nextSetBit(now);
        int ahead = (next >= 0 ? next : minutes.nextSetBit(0) + WEEK) - now;
        ZonedDateTime opening = ZonedDateTime.ofLocal(
                local.toLocalDateTime().truncatedTo(ChronoUnit.MINUTES).plusMinutes(ahead), zone, local.getOffset());
        return Duration.between(time, opening.toInstant());
    }

    private static int minuteOfWeek(ZonedDateTime time) {
        return (time.getDayOfWeek().getValue() - 1) * DAY + time.getHour() * 60 + time.getMinute();
    }

    private static int minuteOf(String text, String hour, String minute) {
        int value = Integer.parseInt(hour) * 60 + Integer.parseInt(minute);
        if (Integer.parseInt(minute) > 59 || value > DAY) throw refusal(text, hour + ":" + minute + " is not a time");
        return value;
    }

    private static Set<DayOfWeek> daysOf(String text, String list) {
        Set<DayOfWeek> days = EnumSet.noneOf(DayOfWeek.class);
        for (String range : list.split(",", -1)) {
            String[] ends = range.split("-", 2);
            DayOfWeek last = dayOf(text, ends[ends.length - 1]);
            for (DayOfWeek day = dayOf(text, ends[0]); day != last; day = day.plus(1)) days.add(day);
            days.add(last);
        }
        return days;
    }

    private static DayOfWeek dayOf(String text, String word) {
        String start = word.strip().toUpperCase(Locale.ROOT);
        for (DayOfWeek day : DayOfWeek.values()) {
            if (start.length() >= 3 && day.name().startsWith(start)) return day;
        }
        throw refusal(text, Names.quoted(word.strip()) + " is not a day");
    }

    private static ZoneId zoneOf(String text, String name) {
        try {
            return ZoneId.of(name);
        } catch (DateTimeException e) {
            throw refusal(text, Names.quoted(name) + " is not a time zone");
        }
    }

    private static IllegalArgumentException refusal(String text, String why) {
        return new IllegalArgumentException("The hours " + Names.quoted(text) + " cannot be read: " + why
                + ". Write them like 'MON-FRI 08:00-18:00; SAT 09:00-12:00 Europe/London', or 'always'.");
    }

    /** Text that {@link #parse} reads back. */
    @Override
    public String toString() {
        return text;
    }
}
