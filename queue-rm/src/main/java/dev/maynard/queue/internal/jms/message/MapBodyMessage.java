package dev.maynard.queue.internal.jms.message;

import jakarta.jms.JMSException;
import jakarta.jms.MapMessage;
import java.util.Arrays;
import java.util.Collections;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A message whose body is a set of named values. */
public final class MapBodyMessage extends PlainMessage implements MapMessage {
    private final Map<String, @Nullable Object> entries = new LinkedHashMap<>();

    Map<String, @Nullable Object> entries() {
        return entries;
    }

    @Override
    @Nullable
    Object body() {
        if (entries.isEmpty()) return null;
        Map<String, @Nullable Object> copy = new LinkedHashMap<>();
        entries.forEach((name, value) -> copy.put(name, unshared(value)));
        return copy;
    }

    @Override
    public void clearBody() {
        super.clearBody();
        entries.clear();
    }

    @Override
    public boolean itemExists(String name) {
        return entries.containsKey(name);
    }

    @Override
    public Enumeration<String> getMapNames() {
        return Collections.enumeration(List.copyOf(entries.keySet()));
    }

    @Override
    public @Nullable Object getObject(String name) {
        return unshared(entries.get(name));
    }

    @Override
    public byte @Nullable [] getBytes(String name) throws JMSException {
        return Conversions.toBytes(name, getObject(name));
    }

    @Override
    public void setObject(String name, @Nullable Object value) throws JMSException {
        Conversions.checkName(name);
        checkWritableBody();
        entries.put(name, ValueType.of(name, value) == ValueType.BYTES ? unshared(value) : value);
    }

    @Override
    public void setBytes(String name, byte[] value, int offset, int length) throws JMSException {
        Objects.checkFromIndexSize(offset, length, value.length);
        setObject(name, Arrays.copyOfRange(value, offset, offset + length));
    }

    @Override
    public boolean getBoolean(String name) throws JMSException {
        return Conversions.toBoolean(name, entries.get(name));
    }

    @Override
    public byte getByte(String name) throws JMSException {
        return Conversions.toByte(name, entries.get(name));
    }

    @Override
    public short getShort(String name) throws JMSException {
        return Conversions.toShort(name, entries.get(name));
    }

    @Override
    public int getInt(String name) throws JMSException {
        return Conversions.toInt(name, entries.get(name));
    }

    @Override
    public long getLong(String name) throws JMSException {
        return Conversions.toLong(name, entries.get(name));
    }

    @Override
    public float getFloat(String name) throws JMSException {
        return Conversions.toFloat(name, entries.get(name));
    }

    @Override
    public double getDouble(String name) throws JMSException {
        return Conversions.toDouble(name, entries.get(name));
    }

    @Override
    public char getChar(String name) throws JMSException {
        return Conversions.toChar(name, entries.get(name));
    }

    @Override
    public @Nullable String getString(String name) throws JMSException {
        return Conversions.toString(name, entries.get(name));
    }

    @Override
    public void setBoolean(String name, boolean value) throws JMSException {
        setObject(name, value);
    }

    @Override
    public void setByte(String name, byte value) throws JMSException {
        setObject(name, value);
    }

    @Override
    public void setShort(String name, short value) throws JMSException {
        setObject(name, value);
    }

    @Override
    public void setInt(String name, int value) throws JMSException {
        setObject(name, value);
    }

    @Override
    public void setLong(String name, long value) throws JMSException {
        setObject(name, value);
    }

    @Override
    public void setFloat(String name, float value) throws JMSException {
        setObject(name, value);
    }

    @Override
    public void setDouble(String name, double value) throws JMSException {
        setObject(name, value);
    }

    @Override
    public void setChar(String name, char value) throws JMSException {
        setObject(name, value);
    }

    @Override
    public void setString(String name, @Nullable String value) throws JMSException {
        setObject(name, value);
    }

    @Override
    public void setBytes(String name, byte @Nullable [] value) throws JMSException {
        setObject(name, value);
    }

    private static @Nullable Object unshared(@Nullable Object value) {
        return value instanceof byte[] bytes ? bytes.clone() : value;
    }
}
