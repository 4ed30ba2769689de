package dev.maynard.acms.internal.shape;

import jakarta.validation.Validator;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A workspace's fields and rules: the one description behind its JSON, its forms and its OpenAPI schema. */
public final class Shape implements ValueType {
    /** A field, and the way to its value. */
    record Component(Field field, Method accessor, boolean wrapped) {
        boolean isPrimitive() {
            return accessor.getReturnType().isPrimitive();
        }
    }

    private final Class<? extends Record> type;
    private final List<Field> fields;
    final List<Component> components;
    final Constructor<? extends Record> constructor;
    /** Null if the record has no constraints. */
    final @Nullable Validator validator;

    private final TreeReader.Mode reading;

    Shape(
            Class<? extends Record> type,
            List<Component> components,
            Constructor<? extends Record> constructor,
            @Nullable Validator validator,
            TreeReader.Mode reading) {
        this.reading = reading;
        this.type = type;
        this.fields = components.stream().map(Component::field).toList();
        this.components = List.copyOf(components);
        this.constructor = constructor;
        this.validator = validator;
    }

    public Class<? extends Record> type() {
        return type;
    }

    /** In the order of their declaration. */
    public List<Field> fields() {
        return fields;
    }

    /**
     * Reads and validates a user's input.
     *
     * @throws TaskException as INVALID, naming each wrong field
     */
    public Record read(JsonNode json) {
        return new TreeReader(reading).read(this, json);
    }

    /**
     * Reads what {@link #write} once gave, perhaps for an older definition. Nothing is validated, and fields that have
     * gone are skipped.
     *
     * @throws TaskException as INVALID, if it no longer fits
     */
    public Record restore(JsonNode json) {
        return new TreeReader(TreeReader.Mode.STORED).read(this, json);
    }

    /** The same shape, but {@link #read} skips the constraints: what was valid when it was first sent may not be now. */
    public Shape unvalidated() {
        return new Shape(type, components, constructor, validator, TreeReader.Mode.UNVALIDATED);
    }

    /** Every field but an empty {@code Optional}. */
    public ObjectNode write(Record workspace) {
        return TreeWriter.WHOLE.write(this, workspace);
    }

    public ObjectNode writeWithoutSecrets(Record workspace) {
        return TreeWriter.WITHOUT_SECRETS.write(this, workspace);
    }

    /** The same text for workspaces that mean the same, whatever their order of fields or trailing zeros. */
    public String canonical(Record workspace) {
        return Json.write(TreeWriter.CANONICAL.write(this, workspace));
    }

    @Override
    public String toString() {
        return type.getSimpleName();
    }
}
