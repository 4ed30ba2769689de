package dev.maynard.queue.internal.jms.message;

import jakarta.jms.BytesMessage;
import jakarta.jms.JMSException;
import jakarta.jms.MessageEOFException;
import jakarta.jms.MessageFormatException;
import jakarta.jms.MessageNotReadableException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A message whose body is a run of bytes. It is written until {@link #reset}, and read from then on. */
public final class BytesBodyMessage extends PlainMessage implements BytesMessage {
    private interface Reading<T> {
        T from(DataInputStream in) throws IOException;
    }

    private interface Writing {
        void to(DataOutputStream out) throws IOException;
    }

    private final ByteArrayOutputStream written = new ByteArrayOutputStream();
    private byte[] content = {};
    private int position;

    public BytesBodyMessage() {}

    /** A message that is ready to be read. It keeps the array. */
    BytesBodyMessage(byte[] content) {
        this.content = content;
        sealBody();
    }

    /** A copy of the whole body, in either mode. */
    byte[] bytes() {
        return hasReadOnlyBody() ? content.clone() : written.toByteArray();
    }

    @Override
    @Nullable
    Object body() {
        byte[] bytes = bytes();
        return bytes.length == 0 ? null : bytes;
    }

    @Override
    public <T> @Nullable T getBody(Class<T> wanted) throws JMSException {
        reset();
        return super.getBody(wanted);
    }

    @Override
    public void reset() {
        if (!hasReadOnlyBody()) content = written.toByteArray();
        sealBody();
        position = 0;
    }

    @Override
    public void clearBody() {
        super.clearBody();
        written.reset();
        content = new byte[0];
    }

    @Override
    public long getBodyLength() throws JMSException {
        checkReadable();
        return content.length;
    }

    @Override
    public int readBytes(byte[] into) throws JMSException {
        return readBytes(into, into.length);
    }

    @Override
    public int readBytes(byte[] into, int length) throws JMSException {
        Objects.checkFromIndexSize(0, length, into.length);
        return read(in -> in.read(into, 0, length));
    }

    @Override
    public void writeBytes(byte[] value) throws JMSException {
        writeBytes(value, 0, value.length);
    }

    @Override
    public void writeBytes(byte[] value, int offset, int length) throws JMSException {
        write(out -> out.write(value, offset, length));
    }

    @Override
    public void writeObject(Object value) throws JMSException {
        Objects.requireNonNull(value, "A bytes message cannot hold null.");
        ValueType type = ValueType.of("value", value);
        if (value instanceof String text) writeUTF(text);
        else if (value instanceof byte[] bytes) writeBytes(bytes);
        else write(out -> type.writePrimitive(out, value));
    }

    @Override
    public boolean readBoolean() throws JMSException {
        return read(in -> in.readBoolean());
    }

    @Override
    public byte readByte() throws JMSException {
        return read(in -> in.readByte());
    }

    @Override
    public short readShort() throws JMSException {
        return read(in -> in.readShort());
    }

    @Override
    public int readInt() throws JMSException {
        return read(in -> in.readInt());
    }

    @Override
    public long readLong() throws JMSException {
        return read(in -> in.readLong());
    }

    @Override
    public float readFloat() throws JMSException {
        return read(in -> in.readFloat());
    }

    @Override
    public double readDouble() throws JMSException {
        return read(in -> in.readDouble());
    }

    @Override
    public char readChar() throws JMSException {
        return read(in -> in.readChar());
    }

    @Override
    public int readUnsignedByte() throws JMSException {
        return read(in -> in.readUnsignedByte());
    }

    @Override
    public int readUnsignedShort() throws JMSException {
        return read(in -> in.readUnsignedShort());
    }

    @Override
    public String readUTF() throws JMSException {
        return read(in -> in.readUTF());
    }

    @Override
    public void writeBoolean(boolean value) throws JMSException {
        write(out -> out.writeBoolean(value));
    }

    @Override
    public void writeByte(byte value) throws JMSException {
        write(out -> out.writeByte(value));
    }

    @Override
    public void writeShort(short value) throws JMSException {
        write(out -> out.writeShort(value));
    }

    @Override
    public void writeInt(int value) throws JMSException {
        write(out -> out.writeInt(value));
    }

    @Override
    public void writeLong(long value) throws JMSException {
        write(out -> out.writeLong(value));
    }

    @Override
    public void writeFloat(float value) throws JMSException {
        write(out -> out.writeFloat(value));
    }

    @Override
    public void writeDouble(double value) throws JMSException {
        write(out -> out.writeDouble(value));
    }

    @Override
    public void writeChar(char value) throws JMSException {
        write(out -> out.writeChar(value));
    }

    @Override
    public void writeUTF(String value) throws JMSException {
        write(out -> out.writeUTF(value));
    }

    /** A read that fails leaves the position where it was. */
    private <T> T read(Reading<T> reading) throws JMSException {
        checkReadable();
        ByteArrayInputStream rest = new ByteArrayInputStream(content, position, content.length - position);
        try {
            T value = reading.from(new DataInputStream(rest));
            position = content.length - rest.available();
            return value;
        } catch (EOFException e) {
            throw new MessageEOFException("The body has only " + (content.length - position) + " more byte(s).");
        } catch (IOException e) {
            throw new MessageFormatException("The bytes at " + position + " are not a string: " + e.getMessage());
        }
    }

    private void write(Writing writing) throws JMSException {
        checkWritableBody();
        try {
            writing.to(new DataOutputStream(written));
        } catch (IOException e) {
            throw new MessageFormatException("writeUTF takes at most 65,535 bytes. Use writeBytes, or a TextMessage.");
        }
    }

    private void checkReadable() throws MessageNotReadableException {
        if (!hasReadOnlyBody()) throw new MessageNotReadableException("The body is write-only. Call reset first.");
    }
}
