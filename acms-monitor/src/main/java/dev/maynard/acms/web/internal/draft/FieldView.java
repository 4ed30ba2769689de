package dev.maynard.acms.web.internal.draft;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A field as templates see it. Applications' templates use these names, so none may change.
 *
 * @param error empty if there is none
 * @param control null for a record or a list
 * @param parts a record's fields, or a list's rows
 * @param rows null unless it is a list
 */
public record FieldView(
        String name,
        String label,
        String hint,
        String error,
        boolean required,
        boolean optional,
        boolean focused,
        @Nullable Control control,
        List<FieldView> parts,
        @Nullable Rows rows) {
    private static final Pattern PREDICATE = Pattern.compile("(must|is|has|size) ");

    /** What a list offers. */
    public record Rows(boolean extensible) {}

    static FieldView of(
            Entry entry,
            String name,
            String label,
            String hint,
            @Nullable Control control,
            List<FieldView> parts,
            @Nullable Rows rows) {
        Slot slot = entry.slot;
        String error = entry.errors.stream()
                .map(message -> sentence(PREDICATE.matcher(message).lookingAt() ? label + " " + message : message))
                .collect(Collectors.joining(" "));
        boolean required = slot.required() && slot.certain() && !slot.isCheckbox();
        return new FieldView(name, label, hint, error, required, !slot.required(), entry.focused, control, parts, rows);
    }

    static String sentence(String message) {
        if (message.isEmpty()) return "Not acceptable.";
        String end = ".!?".indexOf(message.charAt(message.length() - 1)) < 0 ? "." : "";
        return Character.toUpperCase(message.charAt(0)) + message.substring(1) + end;
    }

    public String id() {
        return "field-" + name.replace("]", "").replace('[', '-').replace('.', '-');
    }

    public String value() {
        return control == null ? "" : control.value();
    }

    /** The ids of its hint and its error. A field's name holds no colon, so these are no field's id. */
    public String describedBy() {
        return ((hint.isEmpty() ? "" : id() + ":hint ") + (error.isEmpty() ? "" : id() + ":error")).strip();
    }

    public boolean isGroup() {
        return control == null && rows == null;
    }

    Stream<FieldView> all() {
        return Stream.concat(Stream.of(this), parts.stream().flatMap(FieldView::all));
    }
}
