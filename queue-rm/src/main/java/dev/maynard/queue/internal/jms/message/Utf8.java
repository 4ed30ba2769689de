package dev.maynard.queue.internal.jms.message;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.jms.MessageFormatException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;

/** UTF-8 that refuses what the JDK's shortcuts would silently replace. */
final class Utf8 {
    private Utf8() {}

    static byte[] encode(String what, String text) throws MessageFormatException {
        check(what, text);
        return text.getBytes(UTF_8);
    }

    static void check(String what, String text) throws MessageFormatException {
        for (int i = 0; i < text.length(); i += Character.isSurrogate(text.charAt(i)) ? 2 : 1) {
            if (Character.isSurrogate(text.charAt(i)) && Character.isBmpCodePoint(text.codePointAt(i))) {
                throw new MessageFormatException(what + " has half of a surrogate pair at index " + i
                        + ", and so is not Unicode text. Mend it, or send it as bytes.");
            }
        }
    }

    static String decode(byte[] bytes) throws CharacterCodingException {
        String text = new String(bytes, UTF_8);
        if (text.indexOf('\ufffd') < 0) return text;
        return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    }
}
