package dev.maynard.acms.internal.shape;

import dev.maynard.acms.procedure.Refusal;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Makes one record from JSON, and gathers all that is wrong with it, so that a user can mend everything at once. */
final class TreeReader {
    enum Mode {
        /** A user's input. */
        VALIDATED,
        /** A user's input, to be compared with an earlier one. */
        UNVALIDATED,
        /** What the monitor wrote. */
        STORED
    }

    private final boolean strict;
    private final boolean validating;
    private final Faults faults = new Faults();

    TreeReader(Mode mode) {
        this.strict = mode != Mode.STORED;
        this.validating = mode == Mode.VALIDATED;
    }

    Record read(Shape shape, JsonNode json) {
        Record workspace = record(shape, json, "");
        if (workspace == null || faults.count() > 0) throw faults.asException();
        return workspace;
    }

    /** Gives null after noting a fault. */
    private @Nullable Object value(ValueType type, JsonNode json, String path) {
        if (faults.isFull() || (!strict && json.isNull())) return null;
        if (type instanceof Shape shape) return record(shape, json, path);
        if (type instanceof ValueType.ListOf list) return list(list, json, path);
        if (type instanceof ValueType.MapOf map) return map(map, json, path);
        try {
            return type instanceof ValueType.OneOf choice ? constant(choice, json) : ((Scalar) type).read(json, strict);
        } catch (IllegalArgumentException e) {
            faults.add(path, String.valueOf(e.getMessage()));
            return null;
        }
    }

    private static Enum<?> constant(ValueType.OneOf choice, JsonNode json) {
        for (Enum<?> constant : choice.constants()) {
            if (json.isString() && constant.name().equals(json.stringValue())) return constant;
        }
        throw new IllegalArgumentException("must be one of " + String.join(", ", choice.names()));
    }

    private @Nullable Object list(ValueType.ListOf type, JsonNode json, String path) {
        if (!json.isArray()) {
            faults.add(path, "must be a list");
            return null;
        }
        int before = faults.count();
        Collection<@Nullable Object> elements = type.distinct() ? new LinkedHashSet<>() : new ArrayList<>();
        for (int i = 0; i < json.size() && !faults.isFull(); i++) {
            Object element = value(type.element(), json.get(i), path + "[" + i + "]");
            if ((element != null || !strict) && !elements.add(element)) faults.add(path + "[" + i + "]", "is repeated");
        }
        if (faults.count() > before) return null;
        return type.distinct()
                ? Collections.unmodifiableSet(new LinkedHashSet<>(elements))
                : Collections.unmodifiableList(new ArrayList<>(elements));
    }

    private @Nullable Object map(ValueType.MapOf type, JsonNode json, String path) {
        if (!json.isObject()) {
            faults.add(path, "must be an object");
            return null;
        }
        int before = faults.count();
        Map<String, @Nullable Object> entries = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> entry : json.properties()) {
            String inner = path + "[" + Faults.shortened(entry.getKey()) + "]";
            Object key = value(Scalar.TEXT, Scalar.TEXT.write(entry.getKey()), inner);
            Object element = value(type.value(), entry.getValue(), inner);
            if (key != null) entries.put(entry.getKey(), element);
        }
        return faults.count() > before ? null : Collections.unmodifiableMap(entries);
    }

    private @Nullable Record record(Shape shape, JsonNode json, String path) {
        if (!json.isObject()) {
            faults.add(path, path.isEmpty() ? "the input must be an object" : "must be an object");
            return null;
        }
        int before = faults.count();
        @Nullable Object[] values = new Object[shape.components.size()];
        int found = 0;
        for (int i = 0; i < values.length; i++) {
            Shape.Component component = shape.components.get(i);
            JsonNode given = json.get(component.field().name());
            if (given != null) found++;
            values[i] = component(
                    component, given, Faults.child(path, component.field().name()));
        }
        if (strict && found < json.size()) noteUnknownFields(shape, json, path);
        if (faults.count() == before) return construct(shape, values, path);
        validateFields(shape, values, path);
        return null;
    }

    private @Nullable Object component(Shape.Component component, @Nullable JsonNode json, String path) {
        if (json != null && !json.isNull()) {
            Object value = value(component.field().type(), json, path);
            return component.wrapped() && value != null ? Optional.of(value) : value;
        }
        // A procedure may have left a null in a workspace, and it gets the same back.
        boolean storedAsNull = !strict && (json != null || component.wrapped()) && !component.isPrimitive();
        if (component.field().required() && !storedAsNull) faults.add(path, "is required");
        return component.wrapped() ? Optional.empty() : null;
    }

    private void noteUnknownFields(Shape shape, JsonNode json, String path) {
        List<String> names = shape.fields().stream().map(Field::name).toList();
        for (String name : json.propertyNames()) {
            if (!names.contains(name)) faults.add(Faults.child(path, Faults.shortened(name)), "is not a known field");
        }
    }

    private @Nullable Record construct(Shape shape, @Nullable Object[] values, String path) {
        int before = faults.count();
        try {
            Record workspace = shape.constructor.newInstance(values);
            if (validating && shape.validator != null) faults.addAll(path, shape.validator.validate(workspace));
            return faults.count() > before ? null : workspace;
        } catch (InvocationTargetException e) {
            validateFields(shape, values, path);
            if (faults.count() == before) noteRefusal(e, path);
            return null;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("The record " + shape + " cannot be made.", e);
        }
    }

    private void noteRefusal(InvocationTargetException e, String path) {
        if (e.getCause() instanceof Error error) throw error;
        if (e.getCause() instanceof Refusal refusal) {
            faults.add(
                    refusal.field().map(field -> Faults.child(path, field)).orElse(path),
                    String.valueOf(refusal.getMessage()));
        } else if (e.getCause() instanceof IllegalArgumentException why && why.getMessage() != null) {
            faults.add(path, why.getMessage());
        } else {
            faults.add(path, "is not acceptable");
        }
    }

    /** With no record to validate, each field that could be read is validated by itself. */
    private void validateFields(Shape shape, @Nullable Object[] values, String path) {
        if (!validating || shape.validator == null) return;
        for (int i = 0; i < values.length; i++) {
            if (values[i] == null) continue;
            faults.addAll(
                    path,
                    shape.validator.validateValue(
                            shape.type(), shape.fields().get(i).name(), values[i]));
        }
    }
}
