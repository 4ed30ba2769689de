package dev.maynard.acms.internal;

import java.util.Locale;
import java.util.regex.Pattern;

/** The rules for names, which go into URLs, properties and stored rows, and for quoting what users typed. */
public final class Names {
    private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9-]{0,63}");
    private static final int MAX_QUOTED = 80;

    private Names() {}

    public static String checked(String what, String name) {
        if (NAME.matcher(name).matches()) return name;
        throw new IllegalArgumentException("The name of " + what
                + " must be 1 to 64 lower-case letters, digits and hyphens, starting with a letter. " + quoted(name)
                + " is not.");
    }

    /** Turns {@code open-account}, {@code openAccount} or {@code OPEN_ACCOUNT} into "Open account". */
    public static String inWords(String name) {
        String words = name.replaceAll("(?<=[a-z0-9])(?=[A-Z])|[-_]+", " ").toLowerCase(Locale.ROOT);
        return words.isEmpty() ? words : Character.toUpperCase(words.charAt(0)) + words.substring(1);
    }

    public static String quoted(String text) {
        return "'" + oneLine(text, MAX_QUOTED) + "'";
    }

    /** Text that is safe in a log line or a column: no control characters, and no longer than the limit. */
    public static String oneLine(String text, int maxLength) {
        StringBuilder line = new StringBuilder();
        int room = text.length() <= maxLength ? maxLength : maxLength - 1;
        for (int i = 0; i < text.length(); ) {
            int point = text.codePointAt(i);
            i += Character.charCount(point);
            if (i > room) return line.append('…').toString();
            line.appendCodePoint(isPrintable(point) ? point : '\uFFFD');
        }
        return line.toString();
    }

    private static boolean isPrintable(int point) {
        int type = Character.getType(point);
        return type != Character.CONTROL
                && type != Character.SURROGATE
                && type != Character.LINE_SEPARATOR
                && type != Character.PARAGRAPH_SEPARATOR;
    }
}
