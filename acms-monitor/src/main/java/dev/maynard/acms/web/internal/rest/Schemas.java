package dev.maynard.acms.web.internal.rest;

import dev.maynard.acms.internal.shape.Bounds;
import dev.maynard.acms.internal.shape.Field;
import dev.maynard.acms.internal.shape.Scalar;
import dev.maynard.acms.internal.shape.Shape;
import dev.maynard.acms.internal.shape.ValueType;
import java.math.BigDecimal;
import java.util.Optional;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Describes a workspace in JSON Schema 2020-12. Only input is validated, so only its schema states the limits. */
enum Schemas {
    INPUT,
    OUTPUT,
    SHOWN;

    static ObjectNode ofInput(Shape shape) {
        return INPUT.record(shape);
    }

    static ObjectNode ofOutput(Shape shape) {
        return OUTPUT.record(shape);
    }

    static ObjectNode ofShown(Shape shape) {
        return SHOWN.record(shape);
    }

    private ObjectNode record(Shape shape) {
        ObjectNode schema = typed("object");
        ObjectNode properties = schema.putObject("properties");
        ArrayNode required = schema.arrayNode();
        for (Field field : shape.fields()) {
            if (this == SHOWN && field.secret()) continue;
            properties.set(field.name(), field(field));
            if (field.required()) required.add(field.name());
        }
        if (!required.isEmpty()) schema.set("required", required);
        return this == INPUT ? schema.put("additionalProperties", false) : schema;
    }

    private ObjectNode field(Field field) {
        ObjectNode schema = value(field.type()).put("title", field.label());
        if (!field.hint().isEmpty()) schema.put("description", field.hint());
        if (this == INPUT) limit(schema, field);
        if (field.secret() && field.type() == Scalar.TEXT) schema.put("format", "password");
        if (!field.required()) {
            String type = schema.get("type").stringValue();
            schema.putArray("type").add(type).add("null");
            if (schema.get("enum") instanceof ArrayNode constants) constants.addNull();
        }
        return schema;
    }

    private ObjectNode value(ValueType type) {
        if (type instanceof Shape shape) return record(shape);
        if (type instanceof ValueType.MapOf map) return typed("object").set("additionalProperties", value(map.value()));
        if (type instanceof ValueType.ListOf list) {
            ObjectNode schema = typed("array").set("items", value(list.element()));
            return list.distinct() ? schema.put("uniqueItems", true) : schema;
        }
        if (type instanceof ValueType.OneOf choice) {
            ObjectNode schema = typed("string");
            choice.names().forEach(schema.putArray("enum")::add);
            return schema;
        }
        return scalar((Scalar) type);
    }

    /** JSON Schema's {@code time} and {@code date-time} demand an offset, so the local types have other formats. */
    private static ObjectNode scalar(Scalar scalar) {
        return switch (scalar) {
            case TEXT -> typed("string");
            case BOOLEAN -> typed("boolean");
            case SHORT ->
                typed("integer")
                        .put("format", "int32")
                        .put("minimum", Short.MIN_VALUE)
                        .put("maximum", Short.MAX_VALUE);
            case INT -> typed("integer").put("format", "int32");
            case LONG -> typed("integer").put("format", "int64");
            case BIG_INTEGER -> typed("integer");
            case DECIMAL -> typed("number");
            case DOUBLE -> typed("number").put("format", "double");
            case DATE -> typed("string").put("format", "date");
            case TIME -> typed("string").put("format", "time-local");
            case DATE_TIME -> typed("string").put("format", "date-time-local");
            case INSTANT, OFFSET_DATE_TIME -> typed("string").put("format", "date-time");
            case DURATION -> typed("string").put("format", "duration");
            case CURRENCY -> typed("string").put("pattern", "^[A-Z]{3}$");
            case ID -> typed("string").put("format", "uuid");
        };
    }

    private static void limit(ObjectNode schema, Field field) {
        Bounds bounds = field.bounds();
        if (field.type() instanceof Scalar scalar && scalar.isNumber()) {
            limitNumber(schema, bounds, scalar.isWholeNumber());
        } else if (field.type() == Scalar.TEXT) {
            limitSize(schema, bounds, "Length");
            bounds.pattern().ifPresent(pattern -> schema.put("pattern", "^(?:" + pattern + ")$"));
            if (bounds.isEmail()) schema.put("format", "email");
        } else if (field.type() instanceof ValueType.ListOf) {
            limitSize(schema, bounds, "Items");
        } else if (field.type() instanceof ValueType.MapOf) {
            limitSize(schema, bounds, "Properties");
        }
    }

    private static void limitNumber(ObjectNode schema, Bounds bounds, boolean whole) {
        Optional<BigDecimal> reach = bounds.integerDigits().map(BigDecimal.TEN::pow);
        bounds.min()
                .filter(min ->
                        reach.isEmpty() || min.value().compareTo(reach.get().negate()) > 0)
                .or(() -> reach.map(limit -> new Bounds.Limit(limit.negate(), false)))
                .ifPresent(min -> schema.put(min.inclusive() ? "minimum" : "exclusiveMinimum", min.value()));
        bounds.max()
                .filter(max -> reach.isEmpty() || max.value().compareTo(reach.get()) < 0)
                .or(() -> reach.map(limit -> new Bounds.Limit(limit, false)))
                .ifPresent(max -> schema.put(max.inclusive() ? "maximum" : "exclusiveMaximum", max.value()));
        if (!whole)
            bounds.decimals().ifPresent(places -> schema.put("multipleOf", BigDecimal.ONE.movePointLeft(places)));
    }

    private static void limitSize(ObjectNode schema, Bounds bounds, String unit) {
        if (bounds.minSize() > 0) schema.put("min" + unit, bounds.minSize());
        bounds.maxSize().ifPresent(max -> schema.put("max" + unit, max));
    }

    private static ObjectNode typed(String type) {
        return JsonNodeFactory.instance.objectNode().put("type", type);
    }
}
