package dev.maynard.queue.internal.jms.message;

import jakarta.jms.MessageFormatException;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The types that a property or a map entry can have. Their names and letters are stored, and never change. */
enum ValueType {
    NULL('N', Void.class),
    BOOLEAN('Z', Boolean.class),
    BYTE('B', Byte.class),
    SHORT('S', Short.class),
    CHAR('C', Character.class),
    INT('I', Integer.class),
    LONG('J', Long.class),
    FLOAT('F', Float.class),
    DOUBLE('D', Double.class),
    STRING('T', String.class),
    BYTES('[', byte[].class);

    final char letter;
    private final Class<?> javaType;

    ValueType(char letter, Class<?> javaType) {
        this.letter = letter;
        this.javaType = javaType;
    }

    static ValueType of(String name, @Nullable Object value) throws MessageFormatException {
        if (value == null) return NULL;
        for (ValueType type : values()) {
            if (type.javaType == value.getClass()) return type;
        }
        throw new MessageFormatException(
                "'" + name + "' is a " + value.getClass().getName()
                        + ", which a message cannot hold. Give a primitive's wrapper or a String.");
    }

    static ValueType lettered(int letter) {
        for (ValueType type : values()) {
            if (type.letter == letter) return type;
        }
        throw new IllegalArgumentException("No type has the code " + letter + ".");
    }

    void writePrimitive(DataOutput out, Object value) throws IOException {
        switch (this) {
            case BOOLEAN -> out.writeBoolean((Boolean) value);
            case BYTE -> out.writeByte((Byte) value);
            case SHORT -> out.writeShort((Short) value);
            case CHAR -> out.writeChar((Character) value);
            case INT -> out.writeInt((Integer) value);
            case LONG -> out.writeLong((Long) value);
            case FLOAT -> out.writeFloat((Float) value);
            case DOUBLE -> out.writeDouble((Double) value);
            case NULL, STRING, BYTES -> throw notPrimitive();
        }
    }

    Object readPrimitive(DataInput in) throws IOException {
        return switch (this) {
            case BOOLEAN -> in.readBoolean();
            case BYTE -> in.readByte();
            case SHORT -> in.readShort();
            case CHAR -> in.readChar();
            case INT -> in.readInt();
            case LONG -> in.readLong();
            case FLOAT -> in.readFloat();
            case DOUBLE -> in.readDouble();
            case NULL, STRING, BYTES -> throw notPrimitive();
        };
    }

    /** The property of this type whose {@code toString} gave the text. */
    Object parse(String text) {
        return switch (this) {
            case BOOLEAN -> Boolean.valueOf(text);
            case BYTE -> Byte.valueOf(text);
            case SHORT -> Short.valueOf(text);
            case INT -> Integer.valueOf(text);
            case LONG -> Long.valueOf(text);
            case FLOAT -> Float.valueOf(text);
            case DOUBLE -> Double.valueOf(text);
            case NULL, CHAR, STRING, BYTES -> text;
        };
    }

    private IllegalArgumentException notPrimitive() {
        return new IllegalArgumentException("A " + this + " is not a primitive.");
    }

    @Override
    public String toString() {
        return this == BYTES ? "byte[]" : name().toLowerCase(Locale.ROOT);
    }
}
