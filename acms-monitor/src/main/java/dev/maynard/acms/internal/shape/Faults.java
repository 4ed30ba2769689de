package dev.maynard.acms.internal.shape;

import dev.maynard.acms.internal.Names;
import dev.maynard.acms.outcome.FieldError;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.constraints.Digits;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** What is wrong with one input, in words for its user. */
final class Faults {
    private static final int MAX_ERRORS = 100;
    private static final int MAX_IN_SUMMARY = 5;
    private static final int MAX_NAME_LENGTH = 80;
    private static final int MAX_MESSAGE_LENGTH = 500;

    private final List<FieldError> errors = new ArrayList<>();

    static String child(String path, String name) {
        return path.isEmpty() || name.isEmpty() ? path + name : path + "." + name;
    }

    /** A name that the user chose. */
    static String shortened(String name) {
        return Names.oneLine(name, MAX_NAME_LENGTH);
    }

    int count() {
        return errors.size();
    }

    boolean isFull() {
        return errors.size() >= MAX_ERRORS;
    }

    void add(String path, String message) {
        if (!isFull()) errors.add(new FieldError(path, Names.oneLine(message, MAX_MESSAGE_LENGTH)));
    }

    void addAll(String path, Set<? extends ConstraintViolation<?>> violations) {
        if (violations.isEmpty()) return;
        violations.stream()
                .map(violation -> new FieldError(child(path, pathOf(violation)), wordsFor(violation)))
                .sorted(Comparator.comparing(FieldError::field).thenComparing(FieldError::message))
                .forEach(error -> add(error.field(), error.message()));
    }

    private static String pathOf(ConstraintViolation<?> violation) {
        return Names.oneLine(
                violation.getPropertyPath().toString().replaceAll("\\.?<[a-zA-Z ]+>", ""), MAX_MESSAGE_LENGTH);
    }

    /** The standard message for too many digits does not say on which side of the point they are. */
    private static String wordsFor(ConstraintViolation<?> violation) {
        if (violation.getConstraintDescriptor().getAnnotation() instanceof Digits digits
                && violation.getMessageTemplate().equals("{jakarta.validation.constraints.Digits.message}")
                && violation.getInvalidValue() instanceof BigDecimal number) {
            return number.scale() > digits.fraction()
                    ? "must have at most " + digits.fraction() + (digits.fraction() == 1 ? " decimal" : " decimals")
                    : "must have at most " + digits.integer() + " digits before the decimal point";
        }
        return violation.getMessage();
    }

    TaskException asException() {
        String summary = errors.stream()
                .limit(MAX_IN_SUMMARY)
                .map(error -> error.field().isEmpty() ? error.message() : "'" + error.field() + "' " + error.message())
                .collect(Collectors.joining("; "));
        String more = errors.size() > MAX_IN_SUMMARY ? "; and more" : "";
        String end = more.isEmpty() && summary.endsWith(".") ? "" : ".";
        return new TaskException(Reason.INVALID, "The input is not valid: " + summary + more + end, errors, null, null);
    }
}
