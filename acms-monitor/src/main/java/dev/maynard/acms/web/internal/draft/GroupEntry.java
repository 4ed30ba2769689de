package dev.maynard.acms.web.internal.draft;

import java.util.List;
import java.util.NavigableMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** The fields of a record. */
final class GroupEntry extends Entry {
    private final List<Entry> parts;

    GroupEntry(Slot slot, List<Slot> fields) {
        super(slot);
        parts = fields.stream().map(Entry::of).toList();
    }

    @Override
    void prefill(JsonNode value) {
        parts.forEach(part -> part.prefill(value.path(part.slot.name())));
    }

    @Override
    void take(NavigableMap<String, String> sent, String name) {
        for (int i = 0; i < parts.size(); i++) parts.get(i).take(sent, nameOfPart(name, i));
    }

    @Override
    @Nullable
    JsonNode read(Reading reading, String path) {
        reading.entries.put(path, this);
        if (!slot.required() && isBlank()) return null;
        ObjectNode record = JsonNodeFactory.instance.objectNode();
        for (int i = 0; i < parts.size(); i++) {
            JsonNode value = parts.get(i).read(reading, nameOfPart(path, i));
            if (value != null) record.set(parts.get(i).slot.name(), value);
        }
        return record;
    }

    @Override
    FieldView view(String name, String label) {
        List<FieldView> fields = IntStream.range(0, parts.size())
                .mapToObj(i ->
                        parts.get(i).view(nameOfPart(name, i), parts.get(i).slot.label()))
                .toList();
        return FieldView.of(this, name, label, slot.hint(), null, fields, null);
    }

    @Override
    List<Entry> parts() {
        return parts;
    }

    @Override
    String nameOfPart(String name, int index) {
        return (name.isEmpty() ? "" : name + ".") + parts.get(index).slot.name();
    }
}
