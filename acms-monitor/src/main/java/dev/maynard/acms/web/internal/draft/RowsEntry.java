package dev.maynard.acms.web.internal.draft;

import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.shape.Bounds;
import dev.maynard.acms.internal.shape.Scalar;
import dev.maynard.acms.internal.shape.ValueType;
import dev.maynard.acms.outcome.FieldError;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** The rows of a list, set or map. A map's row is a key and a value. A blank row counts for nothing. */
final class RowsEntry extends Entry {
    private static final int MAX_FIRST_ROWS = 10;
    private static final int KEY_LENGTH_IN_PATHS = 80;

    private final List<Entry> rows = new ArrayList<>();

    RowsEntry(Slot slot) {
        super(slot);
    }

    Entry addBlankRow() {
        Entry row = addRow();
        row.prefill(MissingNode.getInstance());
        return row;
    }

    private Entry addRow() {
        Entry row = slot.type() instanceof ValueType.MapOf map
                ? new GroupEntry(
                        slot.inRow("", "", map),
                        List.of(slot.inRow("key", "Name", Scalar.TEXT), slot.inRow("value", "Value", map.value())))
                : Entry.of(slot.inRow("", "", ((ValueType.ListOf) slot.type()).element()));
        rows.add(row);
        return row;
    }

    @Override
    void prefill(JsonNode value) {
        if (value.isArray()) value.forEach(element -> addRow().prefill(element));
        value.properties()
                .forEach(pair -> addRow().prefill(JsonNodeFactory.instance
                        .objectNode()
                        .put("key", pair.getKey())
                        .set("value", pair.getValue())));
        int least = Math.min(MAX_FIRST_ROWS, slot.bounds().map(Bounds::minSize).orElse(0));
        while (rows.size() < Math.max(1, least)) addBlankRow();
    }

    @Override
    void take(NavigableMap<String, String> sent, String name) {
        while (true) {
            String row = nameOfPart(name, rows.size());
            String next = sent.ceilingKey(row);
            if (next == null || !next.startsWith(row)) return;
            // A row sends its bare name too, so that it stays even when it holds only an empty list.
            Entry added = addRow();
            added.take(sent, row);
            sent.remove(row);
        }
    }

    @Override
    @Nullable
    JsonNode read(Reading reading, String path) {
        reading.entries.put(path, this);
        if (!slot.required() && isBlank()) return null;
        List<Entry> filled = rows.stream().filter(row -> !row.isBlank()).toList();
        if (slot.type() instanceof ValueType.MapOf) return map(filled, reading, path);
        ArrayNode list = JsonNodeFactory.instance.arrayNode();
        filled.forEach(row -> list.add(row.read(reading, nameOfPart(path, list.size()))));
        return list;
    }

    private static JsonNode map(List<Entry> filled, Reading reading, String path) {
        ObjectNode map = JsonNodeFactory.instance.objectNode();
        for (int i = 0; i < filled.size(); i++) {
            SingleEntry key = (SingleEntry) filled.get(i).parts().get(0);
            if (key.isBlank() || map.has(key.text())) {
                String keyPath = path + "<key " + i + ">";
                reading.entries.put(keyPath, key);
                reading.faults.add(new FieldError(keyPath, key.isBlank() ? "is required" : "is repeated"));
                continue;
            }
            String valuePath = path + "[" + Names.oneLine(key.text(), KEY_LENGTH_IN_PATHS) + "]";
            JsonNode value = filled.get(i).parts().get(1).read(reading, valuePath);
            if (value == null) reading.faults.add(new FieldError(valuePath, "is required"));
            map.set(key.text(), value);
        }
        return map;
    }

    @Override
    FieldView view(String name, String label) {
        List<FieldView> views = IntStream.range(0, rows.size())
                .mapToObj(i -> rows.get(i).view(nameOfPart(name, i), label + " " + (i + 1)))
                .toList();
        int most = slot.bounds().flatMap(Bounds::maxSize).orElse(Integer.MAX_VALUE);
        return FieldView.of(this, name, label, slot.hint(), null, views, new FieldView.Rows(rows.size() < most));
    }

    @Override
    List<Entry> parts() {
        return rows;
    }

    @Override
    String nameOfPart(String name, int index) {
        return name + "[" + index + "]";
    }
}
