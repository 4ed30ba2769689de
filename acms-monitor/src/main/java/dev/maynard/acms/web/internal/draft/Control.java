package dev.maynard.acms.web.internal.draft;

import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.shape.Bounds;
import dev.maynard.acms.internal.shape.Scalar;
import dev.maynard.acms.internal.shape.ValueType;
import java.util.List;
import java.util.stream.Stream;

/**
 * The HTML control for a single value.
 *
 * @param type an input's type, or {@code select} or {@code textarea}
 * @param mode the keyboard that a phone should offer, or empty
 * @param width a class of the style sheet
 */
public record Control(String type, String mode, String width, String value, List<Option> options) {
    private static final int MAX_SHORT_TEXT = 16;
    private static final int MAX_ONE_LINE = 255;

    /** One choice of a select. */
    public record Option(String value, String label, boolean selected) {}

    static Control of(Slot slot, String typed) {
        if (slot.isCheckbox()) return new Control("checkbox", "", "", typed, List.of());
        String text = slot.secret() ? "" : typed;
        if (slot.type() instanceof ValueType.OneOf choice) {
            return select(
                    choice.names().stream().map(name -> new Option(name, Names.inWords(name), name.equals(text))));
        }
        Scalar scalar = (Scalar) slot.type();
        if (scalar == Scalar.BOOLEAN) {
            return select(Stream.of(
                    new Option("true", "Yes", text.equals("true")), new Option("false", "No", text.equals("false"))));
        }
        return new Control(typeOf(slot, scalar, text), modeOf(slot, scalar), widthOf(slot, scalar), text, List.of());
    }

    private static Control select(Stream<Option> options) {
        return new Control("select", "", "medium", "", options.toList());
    }

    /** Dates are text: a browser's picker orders day and month by its own language, and takes "30" as the year 0030. */
    private static String typeOf(Slot slot, Scalar scalar, String text) {
        if (slot.secret()) return "password";
        boolean lengthy = slot.bounds().flatMap(Bounds::maxSize).orElse(0) > MAX_ONE_LINE;
        return scalar == Scalar.TEXT && (lengthy || text.contains("\n") || text.contains("\r")) ? "textarea" : "text";
    }

    /** A phone's keypad has no minus sign, so it is offered only where none is needed. */
    private static String modeOf(Slot slot, Scalar scalar) {
        if (slot.bounds().filter(Bounds::isEmail).isPresent()) return "email";
        boolean unsigned = slot.bounds()
                .flatMap(Bounds::min)
                .filter(min -> min.value().signum() >= 0)
                .isPresent();
        if (!scalar.isNumber() || !unsigned) return "";
        return scalar.isWholeNumber() ? "numeric" : "decimal";
    }

    private static String widthOf(Slot slot, Scalar scalar) {
        return switch (scalar) {
            case TEXT ->
                slot.bounds().flatMap(Bounds::maxSize).orElse(MAX_ONE_LINE) <= MAX_SHORT_TEXT ? "short" : "long";
            case ID -> "long";
            case DATE_TIME, INSTANT, OFFSET_DATE_TIME -> "medium";
            default -> "short";
        };
    }

    static String hint(Slot slot, String typed) {
        if (slot.secret() && !slot.isCheckbox() && !typed.isEmpty()) {
            return (slot.hint() + " What you typed here was not kept: type it again.").strip();
        }
        if (!slot.hint().isEmpty() || !(slot.type() instanceof Scalar scalar)) return slot.hint();
        return switch (scalar) {
            case DATE -> "Such as 2030-01-31 or 31 Jan 2030";
            case TIME -> "Such as 14:30 or 2:30 pm";
            case DATE_TIME -> "Such as 2030-01-31 14:30";
            case INSTANT, OFFSET_DATE_TIME -> "Such as 2030-01-31 14:30 +01:00";
            case DURATION -> "Such as 15m or 1h 30m";
            case CURRENCY -> "Such as EUR";
            default -> "";
        };
    }

    public boolean isSelect() {
        return type.equals("select");
    }

    public boolean isTextarea() {
        return type.equals("textarea");
    }

    public boolean isCheckbox() {
        return type.equals("checkbox");
    }

    public boolean isInput() {
        return !isSelect() && !isTextarea() && !isCheckbox();
    }

    public boolean isChecked() {
        return value.equals("true");
    }
}
