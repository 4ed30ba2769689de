package dev.maynard.acms.internal.shape;

import java.util.List;

/** What a field holds. */
public sealed interface ValueType permits Scalar, Shape, ValueType.OneOf, ValueType.ListOf, ValueType.MapOf {
    /** An enum, written by the names of its constants. */
    record OneOf(List<Enum<?>> constants) implements ValueType {
        public List<String> names() {
            return constants.stream().map(Enum::name).toList();
        }
    }

    /** A {@code List}, or a {@code Set} if it is distinct. No element is null. */
    record ListOf(ValueType element, boolean distinct) implements ValueType {}

    /** A {@code Map} with text for keys. No value is null. */
    record MapOf(ValueType value) implements ValueType {}
}
