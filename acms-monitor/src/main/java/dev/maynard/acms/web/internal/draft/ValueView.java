package dev.maynard.acms.web.internal.draft;

import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.shape.Field;
import dev.maynard.acms.internal.shape.Scalar;
import dev.maynard.acms.internal.shape.Shape;
import dev.maynard.acms.internal.shape.ValueType;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.DecimalNode;

/**
 * A value to be read and not changed, as templates see it. Applications' templates use these names, so none may change.
 *
 * @param text the value for people; empty for a record or list that has parts
 * @param exact a number without separators, or else empty
 * @param parts a record's fields, a map's entries or a list's elements
 * @param columns the headings, if it is a list of records that fit in a table's rows
 */
public record ValueView(
        String name, String label, String text, String exact, List<ValueView> parts, List<Column> columns) {
    private static final int MAX_PADDED_DECIMALS = 2;
    private static final String NOTHING = "\u2014";
    private static final String HIDDEN = "\u2022\u2022\u2022\u2022\u2022\u2022";

    /** A table's heading. */
    public record Column(String label, boolean numeric) {}

    /** The fields of a workspace. The JSON may have been saved under an older shape. */
    public static List<ValueView> of(Shape shape, JsonNode json) {
        List<ValueView> values = new ArrayList<>(fieldsOf(shape, json));
        for (Map.Entry<String, JsonNode> saved : json.properties()) {
            if (shape.fields().stream().noneMatch(field -> field.name().equals(saved.getKey()))) {
                values.add(text(saved.getKey(), Names.inWords(saved.getKey()), "No longer shown"));
            }
        }
        return values;
    }

    public static Map<String, ValueView> byName(List<ValueView> values) {
        return values.stream().collect(Collectors.toMap(ValueView::name, value -> value));
    }

    private static List<ValueView> fieldsOf(Shape shape, JsonNode json) {
        return shape.fields().stream()
                .map(field -> of(field, json.path(field.name())))
                .toList();
    }

    private static ValueView of(Field field, JsonNode json) {
        if (field.secret() && !json.isNull() && !json.isMissingNode()) return text(field.name(), field.label(), HIDDEN);
        int decimals = Math.min(MAX_PADDED_DECIMALS, field.bounds().decimals().orElse(0));
        boolean padded = field.type() == Scalar.DECIMAL
                && json.isNumber()
                && json.decimalValue().scale() < decimals;
        JsonNode value = padded ? DecimalNode.valueOf(json.decimalValue().setScale(decimals)) : json;
        return of(field.name(), field.label(), field.type(), value);
    }

    private static ValueView of(String name, String label, ValueType type, JsonNode json) {
        if (json.isNull() || json.isMissingNode()) return text(name, label, NOTHING);
        if (json.isNumber()) {
            BigDecimal number = json.decimalValue();
            // A whole number is as often an account's as a count, so only decimals get separators.
            String text = type instanceof Scalar scalar && scalar.isWholeNumber()
                    ? number.toPlainString()
                    : String.format(Locale.ROOT, "%,." + Math.max(0, number.scale()) + "f", number);
            return new ValueView(name, label, text, number.toPlainString(), List.of(), List.of());
        }
        if (json.isBoolean()) return text(name, label, json.booleanValue() ? "Yes" : "No");
        if (json.isString()) return text(name, label, inWords(type, json.stringValue()));

        List<ValueView> parts = new ArrayList<>();
        if (type instanceof Shape shape) parts.addAll(fieldsOf(shape, json));
        if (type instanceof ValueType.MapOf map) {
            json.properties()
                    .forEach(pair -> parts.add(of(pair.getKey(), pair.getKey(), map.value(), pair.getValue())));
        }
        if (type instanceof ValueType.ListOf list) {
            json.forEach(element -> parts.add(of("", String.valueOf(parts.size() + 1), list.element(), element)));
        }
        if (parts.isEmpty()) return text(name, label, "None");
        return new ValueView(name, label, "", "", parts, columnsOf(type));
    }

    private static List<Column> columnsOf(ValueType type) {
        if (!(type instanceof ValueType.ListOf list) || !(list.element() instanceof Shape row)) return List.of();
        boolean flat = row.fields().stream()
                .allMatch(field -> field.type() instanceof Scalar || field.type() instanceof ValueType.OneOf);
        return row.fields().stream()
                .filter(field -> flat)
                .map(field -> new Column(field.label(), field.type() instanceof Scalar scalar && scalar.isNumber()))
                .toList();
    }

    private static String inWords(ValueType type, String text) {
        if (text.isEmpty()) return NOTHING;
        if (type instanceof ValueType.OneOf) return Names.inWords(text);
        if (type == Scalar.DURATION) return TypedValue.inUnits(text);
        return TypedValue.isMoment(type) ? text.replace('T', ' ').replace("Z", " UTC") : text;
    }

    private static ValueView text(String name, String label, String text) {
        return new ValueView(name, label, text, "", List.of(), List.of());
    }

    public boolean isTable() {
        return !columns.isEmpty();
    }

    public boolean isNested() {
        return !parts.isEmpty() && !isTable();
    }

    public boolean isAbsent() {
        return text.equals(NOTHING);
    }
}
