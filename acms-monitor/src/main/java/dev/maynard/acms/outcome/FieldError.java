package dev.maynard.acms.outcome;

import java.io.Serializable;

/**
 * What is wrong with one field.
 *
 * @param field its path, such as {@code amount} or {@code lines[2].amount}
 */
public record FieldError(String field, String message) implements Serializable {}
