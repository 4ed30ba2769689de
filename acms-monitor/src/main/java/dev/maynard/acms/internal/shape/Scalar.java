package dev.maynard.acms.internal.shape;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Currency;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** The types of single values that a workspace may hold, and how each reads and writes as JSON. */
public enum Scalar implements ValueType {
    TEXT("must be text", String.class),
    BOOLEAN("must be true or false", Boolean.class, boolean.class),
    SHORT("must be a whole number", Short.class, short.class),
    INT("must be a whole number", Integer.class, int.class),
    LONG("must be a whole number", Long.class, long.class),
    BIG_INTEGER("must be a whole number", BigInteger.class),
    DECIMAL("must be a number", BigDecimal.class),
    DOUBLE("must be a number", Double.class, double.class),
    DATE("must be a date, such as 2030-01-31", LocalDate.class),
    TIME("must be a time, such as 14:30", LocalTime.class),
    DATE_TIME("must be a date and time, such as 2030-01-31T14:30", LocalDateTime.class),
    INSTANT("must be a date and time with an offset, such as 2030-01-31T14:30:00Z", Instant.class),
    OFFSET_DATE_TIME("must be a date and time with an offset, such as 2030-01-31T14:30:00Z", OffsetDateTime.class),
    DURATION("must be a duration, such as PT15M", Duration.class),
    CURRENCY("must be a currency code, such as EUR", Currency.class),
    ID("must be a UUID", UUID.class);

    /** An exponent takes a few bytes to send, and gigabytes to add to another number. */
    private static final int MAX_DIGITS = 100;

    private static final int UUID_LENGTH = 36;

    private final String expectation;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<Class<?>> classes;

    Scalar(String expectation, Class<?>... classes) {
        this.expectation = expectation;
        this.classes = List.of(classes);
    }

    static @Nullable Scalar of(Class<?> type) {
        for (Scalar scalar : values()) {
            if (scalar.classes.contains(type)) return scalar;
        }
        return null;
    }

    public boolean isWholeNumber() {
        return this == SHORT || this == INT || this == LONG || this == BIG_INTEGER;
    }

    /** Numbers are JSON numbers, and all else but {@link #BOOLEAN} is a JSON string. */
    public boolean isNumber() {
        return isWholeNumber() || this == DECIMAL || this == DOUBLE;
    }

    /**
     * @param strict whether the limits on a user's input hold
     * @throws IllegalArgumentException with what to tell the user
     */
    Object read(JsonNode node, boolean strict) {
        if (this == BOOLEAN && node.isBoolean()) return node.booleanValue();
        if (isNumber() && node.isNumber()) return number(node.decimalValue(), strict);
        if (this == DOUBLE && !strict && node.isString()) return Double.valueOf(node.stringValue());
        if (isNumber() || this == BOOLEAN || !node.isString()) throw new IllegalArgumentException(expectation);
        if (this == TEXT) return strict ? storable(node.stringValue()) : node.stringValue();
        try {
            return parse(node.stringValue());
        } catch (DateTimeException | IllegalArgumentException e) {
            throw new IllegalArgumentException(expectation, e);
        }
    }

    private Object number(BigDecimal value, boolean strict) {
        if (strict && (value.precision() > MAX_DIGITS || Math.abs((long) value.scale()) > MAX_DIGITS)) {
            throw new IllegalArgumentException("must have at most " + MAX_DIGITS + " digits");
        }
        if (this == DECIMAL) return value.scale() < 0 ? value.setScale(0) : value;
        if (this == DOUBLE) return value.doubleValue();
        if (value.scale() > 0 && value.stripTrailingZeros().scale() > 0) {
            throw new IllegalArgumentException(expectation);
        }
        BigInteger whole = value.toBigInteger();
        if (this == SHORT) return (short) within(whole, Short.MIN_VALUE, Short.MAX_VALUE);
        if (this == INT) return (int) within(whole, Integer.MIN_VALUE, Integer.MAX_VALUE);
        if (this == LONG) return within(whole, Long.MIN_VALUE, Long.MAX_VALUE);
        return whole;
    }

    private static long within(BigInteger value, long min, long max) {
        if (value.bitLength() < Long.SIZE && value.longValue() >= min && value.longValue() <= max) {
            return value.longValue();
        }
        throw new IllegalArgumentException(value.signum() < 0 ? "must be at least " + min : "must be at most " + max);
    }

    /** PostgreSQL refuses a zero character, and every driver mangles half of a surrogate pair. */
    static String storable(String text) {
        if (text.codePoints().anyMatch(point -> point == 0 || Character.getType(point) == Character.SURROGATE)) {
            throw new IllegalArgumentException("must not hold a zero character or half of a surrogate pair");
        }
        return text;
    }

    private Object parse(String text) {
        return switch (this) {
            case DATE -> LocalDate.parse(text);
            case TIME -> LocalTime.parse(text);
            case DATE_TIME -> LocalDateTime.parse(text);
            case INSTANT -> OffsetDateTime.parse(text).toInstant();
            case OFFSET_DATE_TIME -> OffsetDateTime.parse(text);
            case DURATION -> Duration.parse(text);
            case CURRENCY -> Currency.getInstance(text);
            case ID -> {
                if (text.length() != UUID_LENGTH) throw new IllegalArgumentException();
                yield UUID.fromString(text);
            }
            default -> throw new IllegalStateException(this + " is not read from text.");
        };
    }

    JsonNode write(Object value) {
        JsonNodeFactory nodes = JsonNodeFactory.instance;
        return switch (this) {
            case BOOLEAN -> nodes.booleanNode((Boolean) value);
            case SHORT, INT, LONG -> nodes.numberNode(((Number) value).longValue());
            case BIG_INTEGER -> nodes.numberNode((BigInteger) value);
            case DECIMAL -> DecimalNode.valueOf((BigDecimal) value);
            case DOUBLE ->
                Double.isFinite((Double) value)
                        ? DecimalNode.valueOf(BigDecimal.valueOf((Double) value))
                        : nodes.stringNode(value.toString());
            case OFFSET_DATE_TIME ->
                nodes.stringNode(
                        java.time.format.DateTimeFormatter.ISO_OFFSET_DATE_TIME.format((OffsetDateTime) value));
            default -> nodes.stringNode(value.toString());
        };
    }
}
