package dev.maynard.acms.web.internal.draft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.maynard.acms.internal.shape.Shape;
import dev.maynard.acms.internal.shape.Shapes;
import dev.maynard.acms.outcome.FieldError;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.workspace.Secret;
import jakarta.validation.Validation;
import jakarta.validation.constraints.Positive;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Currency;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class DraftTest {
    private static final Shapes SHAPES =
            new Shapes(Validation.buildDefaultValidatorFactory().getValidator());

    record Line(String item, @Positive BigDecimal price) {}

    record Order(List<Line> lines, Optional<Line> gift, Map<String, Integer> limits) {}

    record Flag(boolean on) {}

    record Everything(
            String text,
            boolean yes,
            boolean no,
            Optional<Boolean> unsaid,
            short small,
            long large,
            BigInteger huge,
            BigDecimal exact,
            double rough,
            LocalDate date,
            LocalDate never,
            LocalTime time,
            LocalDateTime dateTime,
            Instant instant,
            OffsetDateTime offset,
            Duration duration,
            Currency currency,
            UUID id,
            DayOfWeek day,
            Set<String> tags,
            List<List<Integer>> grid,
            List<Flag> flags,
            Map<String, Line> named,
            Optional<List<String>> none) {}

    record Moments(Instant at, Duration span, Currency currency) {}

    record Vault(@Secret String word, @Secret List<Integer> pins) {}

    @Test
    void everyKindOfValueComesBackFromItsControlsUnchanged() {
        Everything all = new Everything(
                "two\nlines",
                true,
                false,
                Optional.empty(),
                (short) -3,
                Long.MAX_VALUE,
                BigInteger.TEN.pow(30),
                new BigDecimal("1250.50"),
                1.234,
                LocalDate.of(2030, 1, 31),
                LocalDate.MAX,
                LocalTime.of(14, 30, 5, 123_456_789),
                LocalDateTime.of(2030, 1, 31, 14, 30),
                Instant.parse("2030-01-31T14:30:00Z"),
                OffsetDateTime.parse("2030-01-31T14:30:00+01:00"),
                Duration.ofMinutes(90),
                Currency.getInstance("EUR"),
                new UUID(1, 2),
                DayOfWeek.FRIDAY,
                Set.of("a", "b"),
                List.of(List.of(1, 2), List.of(3)),
                List.of(new Flag(false), new Flag(true)),
                Map.of("a.b[0]", new Line("pen", BigDecimal.ONE)),
                Optional.empty());
        Shape shape = SHAPES.of(Everything.class);

        Map<String, String> controls = controlsOf(Draft.startingWith(shape, all));

        assertThat(Draft.sent(shape, controls).read()).isEqualTo(all);
    }

    @Test
    void momentsAndSpansReadAsPeopleWriteThem() {
        Map<String, String> typed = Map.of("at", " 2030-01-31 14:30 +01:00\u00A0", "span", "1d 2 h", "currency", "eur");

        assertThat(Draft.sent(SHAPES.of(Moments.class), typed).read())
                .isEqualTo(new Moments(
                        Instant.parse("2030-01-31T13:30:00Z"), Duration.ofHours(26), Currency.getInstance("EUR")));
    }

    @Test
    void blankRowsAndABlankOptionalRecordAreLeftOut() {
        Draft draft = order("lines[0].item", "", "lines[1].item", "pen", "lines[1].price", "1,5", "limits[0].key", "");

        assertThat(draft.read())
                .isEqualTo(new Order(List.of(new Line("pen", new BigDecimal("1.5"))), Optional.empty(), Map.of()));
    }

    @Test
    void eachErrorStandsAtTheRowOnThePageThoughBlankRowsComeBeforeIt() {
        Draft draft = order(
                "lines[0].item", "",
                "lines[1].item", "pen",
                "lines[1].price", "-1",
                "lines[2].item", "ink",
                "lines[2].price", "1,500",
                "gift.item", "card",
                "limits[0].key", "day",
                "limits[0].value", "many",
                "limits[1].key", "day",
                "limits[2].key", "week");

        FormView form = refused(draft);

        assertThat(form.wrong().stream().map(field -> field.name() + ": " + field.error()))
                .containsExactly(
                        "lines[1].price: Price must be greater than 0.",
                        "lines[2].price: Price is ambiguous: the separator could mark thousands or decimals."
                                + " Type 1500 or 1.5.",
                        "gift.price: Price is required.",
                        "limits[0].value: Value must be a whole number, such as 1250.",
                        "limits[1].key: Name is repeated.",
                        "limits[2].value: Value is required.");
        assertThat(form.pointers())
                .extracting(FormView.Pointer::label)
                .startsWith("Lines 2: Price", "Lines 3: Price", "Gift: Price");
        assertThat(form.wrong())
                .filteredOn(FieldView::focused)
                .containsExactly(form.wrong().get(0));
    }

    @Test
    void aRepeatedKeyAloneIsEnoughToRefuseTheForm() {
        Draft draft = order("limits[0].key", "a", "limits[0].value", "1", "limits[1].key", "a", "limits[1].value", "2");

        assertThat(refused(draft).wrong()).extracting(FieldView::name).containsExactly("limits[1].key");
    }

    @Test
    void nothingThatWasSentIsDroppedInSilence() {
        assertThat(refused(order("lines[1].item", "after a gap")).problems())
                .containsExactly("The form held a field that this task does not have: 'lines[1].item'.");
    }

    @Test
    void aRefusalOfAFieldThatTheFormLacksIsStillShown() {
        Draft draft = order();
        draft.mark(
                List.of(new FieldError("homeBranch", "It has closed."), new FieldError("lines[7].item", "Sold out")));

        FormView form = draft.view(true);

        assertThat(form.problems()).containsExactly("Home branch: It has closed.");
        assertThat(form.byName().get("lines").error()).isEqualTo("Sold out.");
    }

    @Test
    void rowsComeAndGoAndTheOthersKeepTheirText() {
        Draft draft = order("lines[0].item", "pen", "lines[1].item", "ink");
        draft.removeRow("lines[0]");
        draft.addRow("lines");

        assertThat(controlsOf(draft)).containsEntry("lines[0].item", "ink").containsEntry("lines[1].item", "");
    }

    @Test
    void aFormStopsGrowingWhileItCanStillBeSent() {
        Draft draft = order();
        for (int i = 0; i < Draft.MAX_CONTROLS; i++) draft.addRow("lines");

        assertThat(controlsOf(draft).size()).isBetween(500, Draft.MAX_CONTROLS);
        assertThat(draft.view(true).byName().get("lines").error()).contains("no room for another row");
    }

    @Test
    void aSecretIsTakenAsTypedAndNeverShownAgain() {
        Shape shape = SHAPES.of(Vault.class);
        assertThat(Draft.sent(shape, Map.of("word", " sesame ")).read()).isEqualTo(new Vault(" sesame ", List.of()));

        assertThat(refused(Draft.sent(shape, Map.of("word", "sesame", "pins[0]", "4,711")))
                        .toString())
                .doesNotContain("sesame", "711");
        Vault vault = new Vault("sesame", List.of(4711));
        assertThat(Draft.startingWith(shape, vault).view(true).toString()).doesNotContain("sesame", "711");
        assertThat(ValueView.of(shape, shape.write(vault)).toString()).doesNotContain("sesame", "711");
    }

    private static Draft order(String... namesAndTexts) {
        Map<String, String> controls = new HashMap<>();
        for (int i = 0; i < namesAndTexts.length; i += 2) controls.put(namesAndTexts[i], namesAndTexts[i + 1]);
        return Draft.sent(SHAPES.of(Order.class), controls);
    }

    private static FormView refused(Draft draft) {
        draft.mark(catchThrowableOfType(TaskException.class, draft::read).fieldErrors());
        return draft.view(true);
    }

    /** What a browser would send. */
    private static Map<String, String> controlsOf(Draft draft) {
        return draft.view(true).fields().stream()
                .flatMap(FieldView::all)
                .filter(field -> field.control() != null)
                .filter(field ->
                        !field.control().isCheckbox() || field.control().isChecked())
                .collect(Collectors.toMap(
                        FieldView::name,
                        field -> field.control().options().stream()
                                .filter(Control.Option::selected)
                                .map(Control.Option::value)
                                .findFirst()
                                .orElse(field.value().replace("\n", "\r\n"))));
    }
}
