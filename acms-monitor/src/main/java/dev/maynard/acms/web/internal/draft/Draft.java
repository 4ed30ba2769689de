package dev.maynard.acms.web.internal.draft;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.shape.Shape;
import dev.maynard.acms.outcome.FieldError;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** The text in a form's controls, and the errors beside them. It lives for one request. */
public final class Draft {
    /** The most controls and rows that a form may grow to. Servlet containers refuse a request with over 1,000. */
    public static final int MAX_CONTROLS = 900;

    private final Shape shape;
    private final Entry root;
    private final List<String> problems = new ArrayList<>();
    private @Nullable String stranger;

    private Draft(Shape shape) {
        this.shape = shape;
        this.root = Entry.of(new Slot("", "", "", false, true, true, shape, null));
    }

    public static Draft startingWith(Shape shape, @Nullable Record values) {
        Draft draft = new Draft(shape);
        draft.root.prefill(values == null ? MissingNode.getInstance() : shape.writeWithoutSecrets(values));
        return draft;
    }

    /**
     * A form as a browser sent it.
     *
     * @param controls their text, by name
     */
    public static Draft sent(Shape shape, Map<String, String> controls) {
        Draft draft = new Draft(shape);
        NavigableMap<String, String> left = new TreeMap<>(controls);
        draft.root.take(left, "");
        draft.stranger = left.isEmpty() ? null : left.firstKey();
        return draft;
    }

    /**
     * The workspace that was typed.
     *
     * @throws TaskException as INVALID, with errors that {@link #mark} can place
     */
    public Record read() {
        Reading reading = new Reading();
        JsonNode json = requireNonNull(root.read(reading, ""));
        List<FieldError> errors = new ArrayList<>(reading.faults);
        if (stranger != null) {
            errors.add(new FieldError(
                    "", "The form held a field that this task does not have: " + Names.quoted(stranger) + "."));
        }
        try {
            Record workspace = shape.read(json);
            if (errors.isEmpty()) return workspace;
        } catch (TaskException e) {
            Set<String> explained =
                    reading.faults.stream().map(FieldError::field).collect(Collectors.toSet());
            e.fieldErrors().stream()
                    .filter(error -> !explained.contains(error.field()))
                    .forEach(errors::add);
        }
        throw new TaskException(Reason.INVALID, "The form is not valid.", errors, null, null);
    }

    /** Puts each error beside its field, or else beside the nearest record or list around that. */
    public void mark(List<FieldError> errors) {
        Reading reading = new Reading();
        root.read(reading, "");
        for (FieldError error : errors) {
            String path = error.field();
            while (!reading.entries.containsKey(path)) {
                path = path.substring(0, Math.max(0, Math.max(path.lastIndexOf('.'), path.lastIndexOf('['))));
            }
            if (!path.isEmpty())
                requireNonNull(reading.entries.get(path)).errors.add(error.message());
            else if (error.field().isEmpty()) problems.add(FieldView.sentence(error.message()));
            else problems.add(Names.inWords(error.field()) + ": " + error.message());
        }
    }

    public void addRow(String list) {
        if (!(root.find("", list) instanceof RowsEntry rows)) return;
        Entry row = rows.addBlankRow();
        if (root.all().count() <= MAX_CONTROLS) {
            row.focus();
        } else {
            rows.parts().remove(row);
            rows.errors.add("has no room for another row: a form holds at most " + MAX_CONTROLS + " fields");
        }
    }

    public void removeRow(String name) {
        Entry row = root.find("", name);
        Entry list = root.find("", name.substring(0, Math.max(0, name.lastIndexOf('['))));
        if (list instanceof RowsEntry && row != null && list.parts().remove(row)) list.focused = true;
    }

    /**
     * The form for a template to draw.
     *
     * @param focusing whether the cursor goes to the first field, if no error or row has a better claim
     */
    public FormView view(boolean focusing) {
        if (root.all().noneMatch(entry -> entry.focused)) {
            root.all()
                    .filter(entry -> !entry.errors.isEmpty())
                    .findFirst()
                    .ifPresentOrElse(Entry::focus, focusing ? root::focus : () -> {});
        }
        return new FormView(root.view("", "").parts(), List.copyOf(problems));
    }
}
