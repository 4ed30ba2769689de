package dev.maynard.acms.web.internal.draft;

import static dev.maynard.acms.web.internal.draft.TypedNumber.ANY_DECIMALS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.math.BigDecimal;
import java.text.NumberFormat;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TypedNumberTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "12.50 | 12.50",
                "12,50 | 12.50",
                "1 250,5 | 1250.5",
                "1\u202F250,50 | 1250.50",
                "1,250.50 | 1250.50",
                "1.250,50 | 1250.50",
                "1'250.50 | 1250.50",
                "1\u2019250 | 1250",
                "1,250,000 | 1250000",
                "1.250.000 | 1250000",
                "12,34,567.80 | 1234567.80",
                "+5 | 5",
                "\u22125,25 | -5.25",
                "- 5 | -5",
                ",5 | 0.5",
                "5. | 5",
                "007 | 7",
                "0,500 | 0.50",
                "\uFF11\uFF12 | 12",
                "1250.000 | 1250.00",
                "\u200E12 | 12"
            })
    void readsWhatHasOneMeaning(String typed, BigDecimal meant) {
        assertThat(TypedNumber.read(typed, 2)).isEqualTo(meant);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "12 50",
                "1,2,3",
                "1.2.3",
                "12,34.5",
                "1,250.000,5",
                "1 250,000.5",
                "1e3",
                "10\u00B2",
                "$5",
                "5 \u20AC",
                "5-",
                "(5)",
                "--5",
                "-",
                ".",
                "0x10",
                "NaN",
                "1234 5678",
                "12.34.567"
            })
    void refusesWhatIsNoNumber(String typed) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TypedNumber.read(typed, 2))
                .withMessageStartingWith("must be a number");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1,250 | 2 | Type 1250 or 1.25",
                "-1.250 | 2 | Type -1250 or -1.25",
                "1.234 | 2 | Type 1234, or at most 2 after the separator",
                "1.234 | -1 | Type 1234 or 1.2340",
                "1,234 | 4 | Type 1234 or 1.234",
                "1.000 | 0 | Type 1000 or 1",
                "1,500 | 0 | Type 1500 if you mean that"
            })
    void namesAnAmbiguityAndTheWayOut(String typed, int decimals, String advice) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TypedNumber.read(typed, decimals))
                .withMessageStartingWith("is ambiguous")
                .withMessageEndingWith(advice);
    }

    @ParameterizedTest
    @CsvSource({"(5), minus sign in front", "5-, minus sign in front", "$5, no currency sign"})
    void aLedgersSpellingIsToldWhatToChange(String typed, String advice) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> TypedNumber.read(typed, 2))
                .withMessageContaining(advice);
    }

    @Test
    void aWholeNumberMayComeInFours() {
        assertThat(TypedNumber.read("1234 5678 90", 0)).isEqualTo("1234567890");
    }

    @Test
    void noLocalesSpellingIsMisreadAndOurOwnAlwaysReadsBack() {
        long seed = System.nanoTime();
        Random random = new Random(seed);
        Locale[] locales = {
            Locale.US, Locale.GERMANY, Locale.FRANCE, Locale.forLanguageTag("de-CH"), Locale.forLanguageTag("sv")
        };
        for (int i = 0; i < 5_000; i++) {
            BigDecimal number = BigDecimal.valueOf(random.nextLong() >> (20 + random.nextInt(44)), random.nextInt(5));
            NumberFormat format = NumberFormat.getInstance(locales[i % locales.length]);
            format.setMaximumFractionDigits(number.scale());
            format.setMinimumFractionDigits(number.scale());
            String typed = format.format(number);
            try {
                assertThat(TypedNumber.read(typed, ANY_DECIMALS))
                        .as("%s, seed %d", typed, seed)
                        .isEqualTo(number);
            } catch (IllegalArgumentException e) {
                assertThat(e).as("%s, seed %d", typed, seed).hasMessageStartingWith("is ambiguous");
            }
            int decimals = i % 2 == 0 ? ANY_DECIMALS : number.scale();
            assertThat(TypedNumber.read(TypedNumber.write(number, decimals), decimals))
                    .as("seed %d", seed)
                    .isEqualByComparingTo(number);
        }
    }
}
