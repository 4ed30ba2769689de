package dev.maynard.acms.web.internal.draft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TypedDateTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "2030-01-31",
                "2030/1/31",
                "2030. 1. 31.",
                "31/01/2030",
                "1/31/2030",
                "31.01.2030",
                "31 Jan 2030",
                "31-JAN-2030",
                "31st  January 2030",
                "Jan. 31, 2030",
                "20300131",
                "31012030",
                "2030\u201301\u201331",
                "\uFF12\uFF10\uFF13\uFF10\uFF0F\uFF11\uFF0F\uFF13\uFF11"
            })
    void readsWhatHasOneMeaning(String typed) {
        assertThat(TypedDate.read(typed)).isEqualTo(LocalDate.of(2030, 1, 31));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "01/02/2030 | is ambiguous: the day or the month could come first. Type 1 Feb 2030 or 2 Jan 2030",
                "01022030 | Type 1 Feb 2030 or 2 Jan 2030",
                "31/01/30 | year of four digits",
                "30-01-31 | year of four digits",
                "2030-02-29 | not a day in the calendar",
                "2030-31-01 | not a day in the calendar",
                "13/13/2030 | not a day in the calendar",
                "Jan Feb 2030 | not a day in the calendar",
                "31 Foo 2030 | must be a date",
                "47514 | must be a date",
                "31/01 | must be a date",
                "2030-01-31 14:30 | must be a date"
            })
    void saysWhatIsWrongWithTheRest(String typed, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TypedDate.read(typed))
                .withMessageContaining(message);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"dd/MM/uuuu", "M/d/uuuu", "uuuu/MM/dd", "ddMMuuuu", "uuuuMMdd", "d MMM uuuu", "MMMM d, uuuu"})
    void noDayOfALeapYearIsMisread(String pattern) {
        DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH);
        for (LocalDate day = LocalDate.of(2012, 1, 1); day.getYear() == 2012; day = day.plusDays(1)) {
            try {
                assertThat(TypedDate.read(format.format(day))).isEqualTo(day);
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageStartingWith("is ambiguous");
                assertThat(day.getDayOfMonth()).isLessThanOrEqualTo(12).isNotEqualTo(day.getMonthValue());
            }
        }
    }
}
