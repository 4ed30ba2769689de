package dev.maynard.acms.web.internal.draft;

import dev.maynard.acms.outcome.FieldError;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.BooleanNode;
import tools.jackson.databind.node.StringNode;

/** One control. */
final class SingleEntry extends Entry {
    private String text = "";

    SingleEntry(Slot slot) {
        super(slot);
    }

    @Override
    void prefill(JsonNode value) {
        text = slot.secret() ? "" : TypedValue.write(slot, value);
    }

    @Override
    void take(NavigableMap<String, String> sent, String name) {
        String typed = Objects.requireNonNullElse(sent.remove(name), "");
        text = slot.secret() ? typed : TypedText.trimmed(typed);
    }

    @Override
    @Nullable
    JsonNode read(Reading reading, String path) {
        reading.entries.put(path, this);
        if (text.isEmpty()) return slot.isCheckbox() ? BooleanNode.FALSE : null;
        try {
            return TypedValue.read(slot, text);
        } catch (IllegalArgumentException e) {
            // The message for an ambiguous number repeats its digits.
            String message = slot.secret() ? "is not valid" : String.valueOf(e.getMessage());
            reading.faults.add(new FieldError(path, message));
            return StringNode.valueOf(text);
        }
    }

    @Override
    FieldView view(String name, String label) {
        Control control = Control.of(slot, text);
        return FieldView.of(this, name, label, Control.hint(slot, text), control, List.of(), null);
    }

    @Override
    boolean isBlank() {
        return text.isEmpty();
    }

    String text() {
        return text;
    }

    @Override
    List<Entry> parts() {
        return List.of();
    }

    @Override
    String nameOfPart(String name, int index) {
        throw new IndexOutOfBoundsException(index);
    }
}
