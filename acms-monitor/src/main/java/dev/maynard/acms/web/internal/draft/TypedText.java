package dev.maynard.acms.web.internal.draft;

import java.util.regex.Pattern;

/** Clears away what keyboards and pasted text bring along. */
final class TypedText {
    private static final int MAX_LENGTH = 200;
    private static final Pattern EDGES = Pattern.compile("^[\\h\\v\\uFEFF\\u200B]++|(?<![\\h\\v])[\\h\\v]++$");

    private TypedText() {}

    static String trimmed(String typed) {
        return EDGES.matcher(typed).replaceAll("");
    }

    /**
     * One spelling for the digits, spaces, apostrophes and signs in a number, date or time.
     *
     * @throws IllegalArgumentException if it is too long to be one
     */
    static String plain(String typed) {
        if (typed.length() > MAX_LENGTH) {
            throw new IllegalArgumentException("must have at most " + MAX_LENGTH + " characters");
        }
        StringBuilder text = new StringBuilder();
        typed.codePoints().forEach(point -> {
            if (Character.isDigit(point)) text.append(Character.digit(point, 10));
            else if (Character.isSpaceChar(point) || Character.isWhitespace(point)) text.append(' ');
            else if (point == '\u2212' || point == '\u2013' || point == '\u2011') text.append('-');
            else if (point == '\u2019') text.append('\'');
            else if (point >= '\uFF0B' && point <= '\uFF1A') text.append((char) (point - '\uFF0B' + '+'));
            else if (Character.getType(point) != Character.FORMAT) text.appendCodePoint(point);
        });
        return text.toString().strip().replaceAll(" +", " ");
    }
}
