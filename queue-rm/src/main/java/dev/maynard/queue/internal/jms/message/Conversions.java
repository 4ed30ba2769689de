package dev.maynard.queue.internal.jms.message;

import jakarta.jms.MessageFormatException;
import org.jspecify.annotations.Nullable;

/**
 * The specification's table of which type may be read as which. A missing value is read as the wrapper's {@code
 * valueOf} reads a null string.
 */
final class Conversions {
    private Conversions() {}

    static void checkName(@Nullable String name) {
        if (name == null || name.isEmpty()) throw new IllegalArgumentException("A name cannot be null or empty.");
    }

    static boolean toBoolean(String name, @Nullable Object value) throws MessageFormatException {
        return value instanceof Boolean flag ? flag : Boolean.parseBoolean(text(name, value, ValueType.BOOLEAN));
    }

    static byte toByte(String name, @Nullable Object value) throws MessageFormatException {
        return value instanceof Byte number ? number : Byte.parseByte(whole(name, value, ValueType.BYTE));
    }

    static short toShort(String name, @Nullable Object value) throws MessageFormatException {
        if (value instanceof Byte || value instanceof Short) return ((Number) value).shortValue();
        return Short.parseShort(whole(name, value, ValueType.SHORT));
    }

    static int toInt(String name, @Nullable Object value) throws MessageFormatException {
        return fitsInt(value) && value instanceof Number number
                ? number.intValue()
                : Integer.parseInt(whole(name, value, ValueType.INT));
    }

    static long toLong(String name, @Nullable Object value) throws MessageFormatException {
        return (fitsInt(value) || value instanceof Long) && value instanceof Number number
                ? number.longValue()
                : Long.parseLong(whole(name, value, ValueType.LONG));
    }

    static float toFloat(String name, @Nullable Object value) throws MessageFormatException {
        if (value instanceof Float number) return number;
        return Float.parseFloat(present(name, text(name, value, ValueType.FLOAT)));
    }

    static double toDouble(String name, @Nullable Object value) throws MessageFormatException {
        if (value instanceof Float || value instanceof Double) return ((Number) value).doubleValue();
        return Double.parseDouble(present(name, text(name, value, ValueType.DOUBLE)));
    }

    static char toChar(String name, @Nullable Object value) throws MessageFormatException {
        if (present(name, value) instanceof Character character) return character;
        throw mismatch(name, value, ValueType.CHAR);
    }

    static @Nullable String toString(String name, @Nullable Object value) throws MessageFormatException {
        if (value instanceof byte[]) throw mismatch(name, value, ValueType.STRING);
        return value == null ? null : value.toString();
    }

    static byte @Nullable [] toBytes(String name, @Nullable Object value) throws MessageFormatException {
        if (value == null || value instanceof byte[]) return (byte[]) value;
        throw mismatch(name, value, ValueType.BYTES);
    }

    private static boolean fitsInt(@Nullable Object value) {
        return value instanceof Byte || value instanceof Short || value instanceof Integer;
    }

    private static String whole(String name, @Nullable Object value, ValueType wanted) throws MessageFormatException {
        String text = text(name, value, wanted);
        if (text == null) throw new NumberFormatException(absent(name));
        return text;
    }

    private static <T> T present(String name, @Nullable T value) {
        if (value == null) throw new NullPointerException(absent(name));
        return value;
    }

    private static String absent(String name) {
        return "'" + name + "' has no value.";
    }

    private static @Nullable String text(String name, @Nullable Object value, ValueType wanted)
            throws MessageFormatException {
        if (value == null || value instanceof String) return (String) value;
        throw mismatch(name, value, wanted);
    }

    private static MessageFormatException mismatch(String name, @Nullable Object value, ValueType wanted)
            throws MessageFormatException {
        return new MessageFormatException(
                "'" + name + "' has the type " + ValueType.of(name, value) + ", and cannot be read as " + wanted + ".");
    }
}
