package dev.maynard.queue.internal.jms.message;

import jakarta.jms.MessageFormatException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The stored body of a map message: its entries, one after another, big-endian.
 *
 * <pre>
 * entry  = run(name in UTF-8), letter of the {@link ValueType}, value
 * value  = nothing | a primitive as DataOutput writes it | run(string in UTF-8) | run(bytes)
 * run(x) = int32 length, x
 * </pre>
 */
final class MapBody {
    private MapBody() {}

    static byte[] encode(MapBodyMessage message) throws MessageFormatException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(body);
        try {
            for (Map.Entry<String, @Nullable Object> entry : message.entries().entrySet()) {
                String name = entry.getKey();
                Object value = entry.getValue();
                ValueType type = ValueType.of(name, value);
                writeRun(out, Utf8.encode("An entry's name", name));
                out.writeByte(type.letter);
                if (value instanceof String text) writeRun(out, Utf8.encode("Entry '" + name + "'", text));
                else if (value instanceof byte[] bytes) writeRun(out, bytes);
                else if (value != null) type.writePrimitive(out, value);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return body.toByteArray();
    }

    static MapBodyMessage decode(byte[] body) throws IOException {
        MapBodyMessage message = new MapBodyMessage();
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(body));
        while (in.available() > 0) {
            String name = Utf8.decode(readRun(in));
            ValueType type = ValueType.lettered(in.readUnsignedByte());
            Object value = switch (type) {
                case NULL -> null;
                case STRING -> Utf8.decode(readRun(in));
                case BYTES -> readRun(in);
                default -> type.readPrimitive(in);
            };
            message.entries().put(name, value);
        }
        return message;
    }

    private static void writeRun(DataOutputStream out, byte[] bytes) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static byte[] readRun(DataInputStream in) throws IOException {
        int length = in.readInt();
        if (length < 0 || length > in.available()) throw new EOFException("An entry runs past the body's end.");
        return in.readNBytes(length);
    }
}
