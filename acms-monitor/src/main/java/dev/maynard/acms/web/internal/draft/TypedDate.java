package dev.maynard.acms.web.internal.draft;

import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a date as people type it, and never guesses the order of day and month, or a century. */
final class TypedDate {
    private static final String GAP = "[ ,./-]+";
    private static final String PART = "(\\d{1,4}+|[a-z]{3,9})(?:st|nd|rd|th)?";

    /** Eight digits, or three parts of which the last is a number. In lower case. */
    static final String FORM = "\\d{8}|" + PART + GAP + PART + GAP + "(\\d{1,4}+)";

    private static final Pattern DATE = Pattern.compile("(?:" + FORM + ")\\.?");
    private static final Pattern NEAR_YEAR = Pattern.compile("(19|20|21)\\d\\d");
    private static final DateTimeFormatter IN_WORDS = DateTimeFormatter.ofPattern("d MMM uuuu", Locale.ENGLISH);
    private static final int YEAR_DIGITS = 4;

    private TypedDate() {}

    /** @throws IllegalArgumentException with what to tell the user */
    static LocalDate read(String typed) {
        String text = TypedText.plain(typed).toLowerCase(Locale.ROOT);
        Matcher parts = DATE.matcher(text);
        if (!parts.matches()) throw notADate();
        Stream<LocalDate> readings = parts.group(1) == null
                ? readingsOfDigits(text)
                : readings(parts.group(1), parts.group(2), parts.group(3));
        List<LocalDate> dates = readings.distinct().toList();
        if (dates.isEmpty()) throw new IllegalArgumentException("is not a day in the calendar");
        if (dates.size() == 1) return dates.get(0);
        throw new IllegalArgumentException("is ambiguous: the day or the month could come first. Type "
                + IN_WORDS.format(dates.get(0)) + " or " + IN_WORDS.format(dates.get(1)));
    }

    private static Stream<LocalDate> readings(String first, String second, String third) {
        if (first.matches("\\d{4}")) return date(first, second, third);
        if (third.length() == YEAR_DIGITS) return Stream.concat(date(third, second, first), date(third, first, second));
        throw new IllegalArgumentException("must have a year of four digits, such as 2030-01-31");
    }

    /** With no separators, only its size tells the year from the rest. */
    private static Stream<LocalDate> readingsOfDigits(String digits) {
        boolean yearFirst = NEAR_YEAR.matcher(digits).region(0, 4).matches();
        boolean yearLast = NEAR_YEAR.matcher(digits).region(4, 8).matches();
        if (!yearFirst && !yearLast) throw notADate();
        return Stream.concat(
                yearFirst
                        ? readings(digits.substring(0, 4), digits.substring(4, 6), digits.substring(6, 8))
                        : Stream.of(),
                yearLast
                        ? readings(digits.substring(0, 2), digits.substring(2, 4), digits.substring(4, 8))
                        : Stream.of());
    }

    /** Empty if there is no such day. */
    private static Stream<LocalDate> date(String year, String month, String day) {
        int monthNumber = monthOf(month);
        if (monthNumber < 1 || monthNumber > 12 || !day.matches("\\d{1,2}")) return Stream.of();
        YearMonth page = YearMonth.of(Integer.parseInt(year), monthNumber);
        int dayNumber = Integer.parseInt(day);
        return page.isValidDay(dayNumber) ? Stream.of(page.atDay(dayNumber)) : Stream.of();
    }

    private static int monthOf(String text) {
        if (Character.isDigit(text.charAt(0))) return Integer.parseInt(text);
        for (Month month : Month.values()) {
            if (month.name().startsWith(text.toUpperCase(Locale.ROOT))) return month.getValue();
        }
        throw notADate();
    }

    private static IllegalArgumentException notADate() {
        return new IllegalArgumentException("must be a date, such as 2030-01-31 or 31 Jan 2030");
    }
}
