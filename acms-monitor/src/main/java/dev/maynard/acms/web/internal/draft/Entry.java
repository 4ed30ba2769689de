package dev.maynard.acms.web.internal.draft;

import dev.maynard.acms.internal.shape.Shape;
import dev.maynard.acms.internal.shape.ValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * What has been typed into one slot. A control's <em>name</em> counts every row on the page; a JSON <em>path</em>
 * skips the blank ones.
 */
abstract sealed class Entry permits SingleEntry, GroupEntry, RowsEntry {
    final Slot slot;
    final List<String> errors = new ArrayList<>();
    boolean focused;

    Entry(Slot slot) {
        this.slot = slot;
    }

    static Entry of(Slot slot) {
        if (slot.type() instanceof Shape shape) {
            return new GroupEntry(slot, shape.fields().stream().map(slot::inner).toList());
        }
        boolean many = slot.type() instanceof ValueType.ListOf || slot.type() instanceof ValueType.MapOf;
        return many ? new RowsEntry(slot) : new SingleEntry(slot);
    }

    /** Starts from a workspace's value, which may be missing. */
    abstract void prefill(JsonNode value);

    /** Starts from a form that was sent, and removes its own controls from those. */
    abstract void take(NavigableMap<String, String> sent, String name);

    /** Its value, or null if it is to be left out. */
    abstract @Nullable JsonNode read(Reading reading, String path);

    abstract FieldView view(String name, String label);

    abstract List<Entry> parts();

    abstract String nameOfPart(String name, int index);

    boolean isBlank() {
        return parts().stream().allMatch(Entry::isBlank);
    }

    /** Puts the cursor in its first control. */
    void focus() {
        if (parts().isEmpty()) focused = true;
        else parts().get(0).focus();
    }

    /** It and all beneath it, in the page's order. */
    final Stream<Entry> all() {
        return Stream.concat(Stream.of(this), parts().stream().flatMap(Entry::all));
    }

    final @Nullable Entry find(String name, String wanted) {
        if (name.equals(wanted)) return this;
        for (int i = 0; i < parts().size() && wanted.startsWith(name); i++) {
            Entry found = parts().get(i).find(nameOfPart(name, i), wanted);
            if (found != null) return found;
        }
        return null;
    }
}
