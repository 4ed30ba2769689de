package dev.maynard.acms.web.internal.draft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.LocalTime;
import java.time.OffsetDateTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypedTimeTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "14:30 | 14:30",
                "14.30 | 14:30",
                "14h30 | 14:30",
                "0930 | 09:30",
                "0:05 | 00:05",
                "2:30\u202FPM | 14:30",
                "9 a.m. | 09:00",
                "12:15am | 00:15",
                "12:15pm | 12:15",
                "14:30:05,25 | 14:30:05.250"
            })
    void readsATimeOfDay(String typed, LocalTime meant) {
        assertThat(TypedTime.read(typed)).isEqualTo(meant);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2030-01-31T14:30:00Z | 2030-01-31T14:30Z",
                "2030-01-31 14:30 UTC | 2030-01-31T14:30Z",
                "31 Oct 2030 at 2:30 pm GMT+1 | 2030-10-31T14:30+01:00",
                "1/31/2030, 14:30 -0530 | 2030-01-31T14:30-05:30",
                "20300131T1430-05 | 2030-01-31T14:30-05:00"
            })
    void readsAMoment(String typed, OffsetDateTime meant) {
        assertThat(TypedTime.readWithOffset(typed)).isEqualTo(meant);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2030-01-31 2:30 Z | is ambiguous: it could be before or after noon. Type 02:30 or 14:30",
                "01/02/2030 14:30 Z | Type 1 Feb 2030 or 2 Jan 2030",
                "2030-01-31 14:30 | an offset from UTC",
                "2030-01-31 14:30 EST | an offset from UTC",
                "2030-01-31 | an offset from UTC",
                "2030-01-31 +01:00 | a time after the date",
                "2030-01-31 14:30 +19:00 | between -18:00 and +18:00",
                "2030-01-31 24:00 Z | a time such as",
                "2030-01-31 14:30 pm Z | a time such as",
                "2030-01-31 14 Z | a time such as"
            })
    void saysWhatIsWrongWithTheRest(String typed, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TypedTime.readWithOffset(typed))
                .withMessageContaining(message);
    }

    @Test
    void anOffsetIsNeverDropped() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TypedTime.readWithDate("2030-01-31 14:30+01:00"))
                .withMessageContaining("no offset");
    }
}
