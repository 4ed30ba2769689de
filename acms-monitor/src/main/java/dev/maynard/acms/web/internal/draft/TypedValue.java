package dev.maynard.acms.web.internal.draft;

import dev.maynard.acms.internal.shape.Scalar;
import dev.maynard.acms.internal.shape.ValueType;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.StringNode;

/** Between the text in a control and a single JSON value. What it does not recognise is left for the shape to refuse. */
final class TypedValue {
    private static final Pattern SPAN = Pattern.compile("(\\d{1,9}D)?((?:\\d{1,9}H)?(?:\\d{1,9}M)?(?:\\d{1,9}S)?)");
    private static final Pattern FAR_YEAR = Pattern.compile("[+-]\\d{4,9}-\\d\\d-\\d\\d(T.*)?");

    private TypedValue() {}

    /** @throws IllegalArgumentException with what to tell the user */
    static JsonNode read(Slot slot, String text) {
        if (!(slot.type() instanceof Scalar scalar)) return StringNode.valueOf(text);
        if (scalar.isNumber()) return DecimalNode.valueOf(TypedNumber.read(text, slot.decimals()));
        if (scalar == Scalar.BOOLEAN && (text.equals("true") || text.equals("false"))) {
            return BooleanNode.valueOf(text.equals("true"));
        }
        // Only ISO 8601 can spell a year before 0 or after 9999.
        if (FAR_YEAR.matcher(text).matches()) return StringNode.valueOf(text);
        return StringNode.valueOf(
                switch (scalar) {
                    case TEXT -> text.replace("\r\n", "\n");
                    case CURRENCY -> text.toUpperCase(Locale.ROOT);
                    case DATE -> TypedDate.read(text).toString();
                    case TIME -> TypedTime.read(text).toString();
                    case DATE_TIME -> TypedTime.readWithDate(text).toString();
                    case INSTANT, OFFSET_DATE_TIME ->
                        TypedTime.readWithOffset(text).toString();
                    case DURATION -> duration(text);
                    default -> text;
                });
    }

    static String write(Slot slot, JsonNode value) {
        if (value.isNull() || value.isMissingNode()) return "";
        if (value.isNumber()) return TypedNumber.write(value.decimalValue(), slot.decimals());
        String text = value.asString();
        if (isMoment(slot.type())) return text.replaceFirst("^(\\d{4}-\\d\\d-\\d\\d)T", "$1 ");
        return slot.type() == Scalar.DURATION ? inUnits(text) : text;
    }

    static boolean isMoment(ValueType type) {
        return type == Scalar.DATE_TIME || type == Scalar.INSTANT || type == Scalar.OFFSET_DATE_TIME;
    }

    /** Turns {@code PT1H30M} into {@code 1h 30m}, where that reads back the same. */
    static String inUnits(String iso) {
        if (!iso.startsWith("PT") || !SPAN.matcher(iso.substring(2)).matches()) return iso;
        return iso.substring(2).replaceAll("[HM]", "$0 ").strip().toLowerCase(Locale.ROOT);
    }

    private static String duration(String typed) {
        String text = typed.toUpperCase(Locale.ROOT);
        Matcher span = SPAN.matcher(text.replaceAll("(?<=[DHMS]) | (?=[DHMS])", ""));
        if (span.matches()) {
            String days = span.group(1) == null ? "" : span.group(1);
            return Duration.parse("P" + days + (span.group(2).isEmpty() ? "" : "T" + span.group(2)))
                    .toString();
        }
        if (text.startsWith("P") || text.startsWith("-P")) return text;
        throw new IllegalArgumentException("must be a duration, such as 15m or 1h 30m");
    }
}
