package dev.maynard.acms.internal.shape;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.procedure.Refusal;
import jakarta.validation.Validation;
import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.Currency;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShapeTest {
    private static final Shapes SHAPES =
            new Shapes(Validation.buildDefaultValidatorFactory().getValidator());

    enum Kind {
        SAVINGS,
        CURRENT
    }

    record Line(@Positive @Digits(integer = 4, fraction = 2) BigDecimal amount) {}

    record Order(
            @Min(1) int account,
            Optional<@Size(max = 3) String> memo,
            @Nullable Kind kind,
            Optional<List<Line>> lines,
            Optional<LocalDate> due) {}

    record Span(int from, int to) {
        Span {
            if (to < from) throw new Refusal("to", "must not be before from");
        }
    }

    record Everything(
            String text,
            boolean flag,
            short small,
            long large,
            BigInteger huge,
            BigDecimal exact,
            double rough,
            LocalTime time,
            LocalDateTime local,
            Instant instant,
            OffsetDateTime offset,
            Duration duration,
            Currency currency,
            UUID id,
            Set<Kind> kinds,
            Map<String, List<Span>> spans) {}

    private static Record read(Class<? extends Record> type, String json) {
        return Input.json(json.getBytes(UTF_8)).readAs(SHAPES.of(type));
    }

    private static List<String> faults(Class<? extends Record> type, String json) {
        TaskException refusal = catchThrowableOfType(TaskException.class, () -> read(type, json));
        assertThat(refusal.reason()).isEqualTo(Reason.INVALID);
        return refusal.fieldErrors().stream()
                .map(error -> (error.field() + " " + error.message()).strip())
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {}                                             | account is required
            {"account":null}                               | account is required
            {"account":"1"}                                | account must be a whole number
            {"account":1.5}                                | account must be a whole number
            {"account":2147483648}                         | account must be at most 2147483647
            {"account":1e999999999}                        | account must have at most 100 digits
            {"account":1e99999999999}                      | account is past a limit
            {"account":0}                                  | account must be greater than or equal to 1
            {"account":1,"account":2}                      | account is repeated
            {"account":1,"Account":2}                      | Account is not a known field
            {"account":one}                                | account is not well-formed
            {"account":1} {}                               | the body is not well-formed
            [1]                                            | the input must be an object
            null                                           | the input must be an object
            {"account":1,"memo":"four"}                    | memo size must be between 0 and 3
            {"account":1,"memo":"\\u0000"}                 | memo must not hold a zero character
            {"account":1,"memo":"\\ud800"}                 | memo must not hold a zero character or half
            {"account":1,"kind":"savings"}                 | kind must be one of SAVINGS, CURRENT
            {"account":1,"due":"2030-02-30"}               | due must be a date
            {"account":1,"lines":[null]}                   | lines[0] must be an object
            {"account":1,"lines":[{"amount":1.005}]}       | lines[0].amount must have at most 2 decimals
            {"account":1,"lines":[{"amount":1e4}]}         | lines[0].amount must have at most 4 digits before
            {"account":1,"lines":[{"amount":1,"amount":1}]}| lines[0].amount is repeated
            """)
    void badInputNamesItsField(String json, String fault) {
        assertThat(faults(Order.class, json)).singleElement().asString().startsWith(fault);
    }

    @Test
    void allFaultsComeAtOnceUpToALimit() {
        assertThat(faults(Order.class, "{\"account\":0,\"kind\":7,\"extra\":1}"))
                .hasSize(3);
        assertThat(faults(Order.class, "{\"account\":1,\"lines\":[" + "0,".repeat(50_000) + "0]}"))
                .hasSize(100);
        assertThat(faults(Order.class, "[".repeat(100_000)))
                .singleElement()
                .asString()
                .contains("64 levels");
    }

    @Test
    void aRecordsOwnConstructorMayRefuse() {
        assertThat(faults(Span.class, "{\"from\":2,\"to\":1}")).containsExactly("to must not be before from");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aBodySavedWithAByteOrderMarkReadsTheSame(String charset) {
        String json = "{\"account\":1,\"memo\":\"é\"}\r\n";

        assertThat(Input.json(("\uFEFF" + json).getBytes(Charset.forName(charset)))
                        .readAs(SHAPES.of(Order.class)))
                .isEqualTo(read(Order.class, json));
    }

    @Test
    void aBodyInACodePageIsRefusedAndNotMangled() {
        byte[] body = "{\"account\":1,\"memo\":\"é\"}".getBytes(Charset.forName("windows-1252"));

        assertThatThrownBy(() -> Json.parse(body)).hasMessageContainingAll("'memo'", "UTF-8");
    }

    @Test
    void everyTypeComesBackAsItWasStored() {
        Shape shape = SHAPES.of(Everything.class);
        Everything all = new Everything(
                "\0\ud800é😀",
                true,
                Short.MIN_VALUE,
                Long.MAX_VALUE,
                BigInteger.TEN.pow(200),
                new BigDecimal("0.10"),
                Double.NaN,
                LocalTime.NOON,
                LocalDateTime.of(2030, 1, 2, 3, 4),
                Instant.ofEpochSecond(1, 1),
                OffsetDateTime.parse("2030-01-02T03:04+05:30"),
                Duration.ofMillis(1),
                Currency.getInstance("EUR"),
                new UUID(1, 2),
                Set.of(Kind.CURRENT),
                Map.of("k", Arrays.asList(new Span(1, 2), null)));

        assertThat(shape.restore(Json.parse(Json.inAscii(Json.write(shape.write(all))))))
                .isEqualTo(all);
    }

    @Test
    void requestsThatMeanTheSameHaveOneCanonicalForm() {
        Shape shape = SHAPES.of(Order.class);

        assertThat(Stream.of(
                                "{\"account\":1,\"lines\":[{\"amount\":10.00}]}",
                                "{\"lines\":[{\"amount\":1e1}],\"kind\":null,\"account\":1.0}")
                        .map(json -> shape.canonical(read(Order.class, json))))
                .containsOnly("{\"account\":1,\"lines\":[{\"amount\":10}]}");
    }
}
