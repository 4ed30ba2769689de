package dev.maynard.samples.bank.csv;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.maynard.samples.bank.console.BadInputException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.HexFormat;

/** Turns a file's bytes into text with {@code \n} at the end of each line. */
final class Decoding {
    private static final int SAMPLE_BYTES = 1024;

    private Decoding() {}

    static String text(byte[] bytes) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
        if (start.equals("504b0304") || start.equals("d0cf11e0")) {
            throw new BadInputException("This is a workbook or an archive, not a CSV file. Save the sheet as CSV.");
        }
        // Files that were joined together can have a byte-order mark at the start of any line.
        String text =
                decode(bytes, start).replace("\r\n", "\n").replace('\r', '\n').replaceAll("(?m)^\uFEFF+", "");
        return text.endsWith("\u001A") ? text.substring(0, text.length() - 1) : text;
    }

    private static String decode(byte[] bytes, String start) {
        if (start.equals("fffe0000") || start.equals("0000feff")) return new String(bytes, Charset.forName("UTF-32"));
        if (start.startsWith("fffe")) return new String(bytes, UTF_16LE);
        if (start.startsWith("feff")) return new String(bytes, UTF_16BE);
        if (start.startsWith("efbbbf")) return new String(bytes, UTF_8);
        if (mostlyZero(bytes, 1)) return new String(bytes, UTF_16LE);
        if (mostlyZero(bytes, 0)) return new String(bytes, UTF_16BE);
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException e) {
            // The wrong code page can garble a remark, but never a digit or a separator: all agree on those.
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }

    /** Digits in UTF-16 have a zero in every other byte. */
    private static boolean mostlyZero(byte[] bytes, int offset) {
        int length = Math.min(bytes.length, SAMPLE_BYTES);
        int zeros = 0;
        for (int i = offset; i < length; i += 2) {
            if (bytes[i] == 0) zeros++;
        }
        return zeros * 4 > length;
    }
}
