package dev.maynard.acms.internal.shape;

import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Negative;
import jakarta.validation.constraints.NegativeOrZero;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.PositiveOrZero;
import jakarta.validation.constraints.Size;
import jakarta.validation.metadata.ConstraintDescriptor;
import java.lang.annotation.Annotation;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** What a field's standard constraints say, for forms and OpenAPI to describe. The validator is what enforces them. */
public final class Bounds {
    /** One end of a range. */
    public record Limit(BigDecimal value, boolean inclusive) {}

    private final List<Annotation> constraints = new ArrayList<>();

    Bounds(Collection<ConstraintDescriptor<?>> descriptors) {
        descriptors.forEach(this::add);
    }

    private void add(ConstraintDescriptor<?> descriptor) {
        if (!descriptor.getGroups().contains(jakarta.validation.groups.Default.class)) return;
        constraints.add(descriptor.getAnnotation());
        descriptor.getComposingConstraints().forEach(this::add);
    }

    public Optional<Limit> min() {
        return Stream.of(
                        all(Min.class).map(min -> new Limit(BigDecimal.valueOf(min.value()), true)),
                        all(DecimalMin.class).map(min -> new Limit(new BigDecimal(min.value()), min.inclusive())),
                        all(Positive.class).map(sign -> new Limit(BigDecimal.ZERO, false)),
                        all(PositiveOrZero.class).map(sign -> new Limit(BigDecimal.ZERO, true)))
                .flatMap(Function.identity())
                .max(Comparator.comparing(Limit::value).thenComparing(limit -> !limit.inclusive()));
    }

    public Optional<Limit> max() {
        return Stream.of(
                        all(Max.class).map(max -> new Limit(BigDecimal.valueOf(max.value()), true)),
                        all(DecimalMax.class).map(max -> new Limit(new BigDecimal(max.value()), max.inclusive())),
                        all(Negative.class).map(sign -> new Limit(BigDecimal.ZERO, false)),
                        all(NegativeOrZero.class).map(sign -> new Limit(BigDecimal.ZERO, true)))
                .flatMap(Function.identity())
                .min(Comparator.comparing(Limit::value).thenComparing(Limit::inclusive));
    }

    /** The most digits before the decimal point. */
    public Optional<Integer> integerDigits() {
        return all(Digits.class).map(Digits::integer).min(Comparator.naturalOrder());
    }

    public Optional<Integer> decimals() {
        return all(Digits.class).map(Digits::fraction).min(Comparator.naturalOrder());
    }

    /** The fewest characters or elements. */
    public int minSize() {
        int least = has(NotBlank.class) || has(NotEmpty.class) ? 1 : 0;
        return all(Size.class).map(Size::min).reduce(least, Math::max);
    }

    public Optional<Integer> maxSize() {
        return all(Size.class)
                .map(Size::max)
                .filter(max -> max < Integer.MAX_VALUE)
                .min(Comparator.naturalOrder());
    }

    /** A Java regular expression that the whole text must match. */
    public Optional<String> pattern() {
        return all(Pattern.class)
                .filter(rule -> rule.flags().length == 0)
                .map(Pattern::regexp)
                .findFirst();
    }

    public boolean isEmail() {
        return has(Email.class);
    }

    boolean forbidsNull() {
        return has(NotNull.class) || has(NotBlank.class) || has(NotEmpty.class);
    }

    private boolean has(Class<? extends Annotation> type) {
        return constraints.stream().anyMatch(type::isInstance);
    }

    private <A extends Annotation> Stream<A> all(Class<A> type) {
        return constraints.stream().filter(type::isInstance).map(type::cast);
    }
}
