package dev.maynard.acms.internal.shape;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.NullNode;
import tools.jackson.databind.node.ObjectNode;

/** The ways to turn a record into JSON. */
enum TreeWriter {
    WHOLE,
    WITHOUT_SECRETS,
    /** Fingerprints are stored, so this form must never change. */
    CANONICAL;

    ObjectNode write(Shape shape, Record workspace) {
        Map<String, JsonNode> fields = newFields();
        for (Shape.Component component : shape.components) {
            Field field = component.field();
            if (this == WITHOUT_SECRETS && field.secret()) continue;
            Object value = valueOf(component, workspace);
            if (value != null || (this != CANONICAL && !component.wrapped()))
                fields.put(field.name(), node(field.type(), value));
        }
        return JsonNodeFactory.instance.objectNode().setAll(fields);
    }

    private static @Nullable Object valueOf(Shape.Component component, Record workspace) {
        try {
            Object value = component.accessor().invoke(workspace);
            return value instanceof Optional<?> optional ? optional.orElse(null) : value;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("The field '" + component.field().name() + "' cannot be read.", e);
        }
    }

    private JsonNode node(ValueType type, @Nullable Object value) {
        if (value == null) return NullNode.getInstance();
        if (type instanceof Shape shape) return write(shape, (Record) value);
        if (type instanceof ValueType.OneOf) return Scalar.TEXT.write(((Enum<?>) value).name());
        if (type instanceof ValueType.ListOf list) {
            List<JsonNode> elements = new ArrayList<>();
            for (Object element : (Collection<?>) value) elements.add(node(list.element(), element));
            if (this == CANONICAL && list.distinct()) elements.sort(Comparator.comparing(Json::write));
            return JsonNodeFactory.instance.arrayNode().addAll(elements);
        }
        if (type instanceof ValueType.MapOf map) {
            Map<String, JsonNode> entries = newFields();
            ((Map<?, ?>) value).forEach((key, held) -> entries.put(String.valueOf(key), node(map.value(), held)));
            return JsonNodeFactory.instance.objectNode().setAll(entries);
        }
        return ((Scalar) type)
                .write(this == CANONICAL && value instanceof BigDecimal n ? n.stripTrailingZeros() : value);
    }

    private Map<String, JsonNode> newFields() {
        return this == CANONICAL ? new TreeMap<>() : new LinkedHashMap<>();
    }
}
