package dev.maynard.acms.web.internal.draft;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A draft as templates see it.
 *
 * @param problems what is wrong with the form as a whole
 */
public record FormView(List<FieldView> fields, List<String> problems) {
    /** A link from the top of the page to a field with an error. Its label tells one row's field from another's. */
    public record Pointer(String id, String label) {}

    public List<Pointer> pointers() {
        return fields.stream().flatMap(field -> pointers(field, "")).toList();
    }

    private static Stream<Pointer> pointers(FieldView field, String within) {
        String label = within + field.label();
        // A row's label names its list already.
        String inner = field.isGroup() ? label + ": " : within;
        return Stream.concat(
                field.error().isEmpty() ? Stream.empty() : Stream.of(new Pointer(field.id(), label)),
                field.parts().stream().flatMap(part -> pointers(part, inner)));
    }

    public Map<String, FieldView> byName() {
        return fields.stream().collect(Collectors.toMap(FieldView::name, Function.identity()));
    }

    /** The fields with errors, at any depth. */
    public List<FieldView> wrong() {
        return fields.stream()
                .flatMap(FieldView::all)
                .filter(field -> !field.error().isEmpty())
                .toList();
    }
}
