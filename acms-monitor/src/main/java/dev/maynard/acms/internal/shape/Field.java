package dev.maynard.acms.internal.shape;

/**
 * One component of a workspace.
 *
 * @param hint empty if there is none
 * @param required false for an {@code Optional}, or a component marked {@code Nullable}
 */
public record Field(
        String name, String label, String hint, boolean secret, boolean required, ValueType type, Bounds bounds) {}
