package dev.maynard.acms.web.internal.draft;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A draft as templates see it.
 *
 * @param problems what is wrong with the form as a whole
 */
public record FormView(List<FieldView> fields, List<String> problems) {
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
