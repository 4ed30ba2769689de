package dev.maynard.acms.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HoursTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            MON-FRI 08:00-18:00 UTC                   | 2030-01-07T08:00:00Z | PT0S
            MON-FRI 08:00-18:00 UTC                   | 2030-01-07T18:00:00Z | PT14H
            monday-friday 8:00-18:00 UTC              | 2030-01-11T18:00:30Z | PT61H59M30S
            SUN 22:00-06:00 UTC                       | 2030-01-07T05:59:59Z | PT0S
            MON 08:00-09:00; SAT,SUN 00:00-24:00 UTC  | 2030-01-13T23:59:00Z | PT0S
            09:00-17:00 Europe/London                 | 2030-03-30T17:00:00Z | PT15H
            always                                    | 2030-01-07T03:00:00Z | PT0S
            """)
    void theWaitUntilOpening(String text, Instant time, Duration wait) {
        Hours hours = Hours.parse(Hours.parse(text).toString());

        assertThat(hours.waitFrom(time)).isEqualTo(wait);
        assertThat(hours.includes(time)).isEqualTo(wait.isZero());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            MON 9-5                           | is not a span
            MOO 09:00-17:00                   | 'MOO' is not a day
            09:60-17:00                       | 09:60 is not a time
            09:00-09:00                       | a whole day
            09:00-17:00 Mars/Olympus          | is not a time zone
            09:00-10:00 UTC; 11:00-12:00      | must come last
            """, quoteCharacter = '"')
    void aMistakeIsNamed(String text, String why) {
        assertThatThrownBy(() -> Hours.parse(text))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(why);
    }
}
