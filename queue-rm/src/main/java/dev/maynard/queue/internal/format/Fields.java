package dev.maynard.queue.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values that records are made of. Numbers are big-endian, and text is an int length, or -1 for none, and UTF-8. */
final class Fields {
    private ByteBuffer bytes;

    private Fields(ByteBuffer bytes) {
        this.bytes = bytes;
    }

    static Fields writing(int expectedBytes) {
        return new Fields(ByteBuffer.allocate(expectedBytes));
    }

    /** Reading past the end throws {@link BufferUnderflowException}. */
    static Fields reading(byte[] record) {
        return new Fields(ByteBuffer.wrap(record));
    }

    Fields putByte(int value) {
        room(1).put((byte) value);
        return this;
    }

    Fields putFlag(boolean value) {
        return putByte(value ? 1 : 0);
    }

    Fields putInt(int value) {
        room(Integer.BYTES).putInt(value);
        return this;
    }

    Fields putLong(long value) {
        room(Long.BYTES).putLong(value);
        return this;
    }

    Fields putBytes(byte[] value) {
        room(Integer.BYTES + value.length).putInt(value.length).put(value);
        return this;
    }

    Fields putText(@Nullable String value) {
        return value == null ? putInt(-1) : putBytes(value.getBytes(UTF_8));
    }

    Fields putLongs(List<Long> values) {
        putInt(values.size());
        for (long value : values) putLong(value);
        return this;
    }

    /** What has been put, and then a last field, which may be large and is copied only once. */
    byte[] endWith(byte[] rest) {
        byte[] record = new byte[bytes.position() + rest.length];
        bytes.get(0, record, 0, bytes.position());
        System.arraycopy(rest, 0, record, bytes.position(), rest.length);
        return record;
    }

    byte[] end() {
        return endWith(new byte[0]);
    }

    private ByteBuffer room(int needed) {
        if (bytes.remaining() < needed) {
            bytes = ByteBuffer.allocate(2 * bytes.capacity() + needed).put(bytes.flip());
        }
        return bytes;
    }

    int getByte() {
        return Byte.toUnsignedInt(bytes.get());
    }

    boolean getFlag() {
        return getByte() != 0;
    }

    int getInt() {
        return bytes.getInt();
    }

    long getLong() {
        return bytes.getLong();
    }

    byte[] getBytes() {
        return take(getInt());
    }

    String getText() {
        return new String(getBytes(), UTF_8);
    }

    @Nullable
    String getTextOrNull() {
        int length = getInt();
        return length == -1 ? null : new String(take(length), UTF_8);
    }

    List<Long> getLongs() {
        List<Long> values = new ArrayList<>();
        for (int left = getInt(); left > 0; left--) values.add(getLong());
        return values;
    }

    int offset() {
        return bytes.position();
    }

    private byte[] take(int length) {
        if (length < 0 || length > bytes.remaining()) throw new BufferUnderflowException();
        byte[] value = new byte[length];
        bytes.get(value);
        return value;
    }
}
