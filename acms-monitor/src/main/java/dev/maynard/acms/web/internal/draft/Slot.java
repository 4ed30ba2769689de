package dev.maynard.acms.web.internal.draft;

import dev.maynard.acms.internal.shape.Bounds;
import dev.maynard.acms.internal.shape.Field;
import dev.maynard.acms.internal.shape.Scalar;
import dev.maynard.acms.internal.shape.ValueType;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A place for a value in a form: a field of a record, or a row of a list.
 *
 * @param certain false inside a row or an optional record, which the user omits by leaving it blank
 */
record Slot(
        String name,
        String label,
        String hint,
        boolean secret,
        boolean required,
        boolean certain,
        ValueType type,
        @Nullable Bounds rules) {

    Slot inner(Field field) {
        return new Slot(
                field.name(),
                field.label(),
                field.hint(),
                secret || field.secret(),
                field.required(),
                certain && required,
                field.type(),
                field.bounds());
    }

    Slot inRow(String partName, String partLabel, ValueType partType) {
        return new Slot(partName, partLabel, "", secret, true, false, partType, null);
    }

    Optional<Bounds> bounds() {
        return Optional.ofNullable(rules);
    }

    int decimals() {
        if (type instanceof Scalar scalar && scalar.isWholeNumber()) return 0;
        return bounds().flatMap(Bounds::decimals).orElse(TypedNumber.ANY_DECIMALS);
    }

    /** An unticked box cannot tell "no" from "no answer", so it serves only where there must be an answer. */
    boolean isCheckbox() {
        return type == Scalar.BOOLEAN && required && certain;
    }
}
