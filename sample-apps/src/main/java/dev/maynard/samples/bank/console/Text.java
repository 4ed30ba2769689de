package dev.maynard.samples.bank.console;

import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Locale;
import java.util.regex.Pattern;

/** Makes numbers, users' text and errors fit to show. */
public final class Text {
    private static final int MAX_QUOTED_LENGTH = 40;
    private static final Pattern PASSWORD_SETTING = Pattern.compile("(?i)(password\\w*=)[^&\\n]*");
    private static final Pattern PASSWORD_BEFORE_HOST = Pattern.compile("(//[^/:@\\s]*:)\\S*@");
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}&&[^\\n]]");

    private Text() {}

    public static String count(long number, String singular) {
        return count(number, singular, singular + "s");
    }

    public static String count(long number, String singular, String plural) {
        return number(number) + " " + (number == 1 ? singular : plural);
    }

    public static String number(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    /** A short piece of a user's text, in quotes and on one line. */
    public static String quote(String text) {
        boolean tooLong = text.codePointCount(0, text.length()) > MAX_QUOTED_LENGTH;
        String start = tooLong ? text.substring(0, text.offsetByCodePoints(0, MAX_QUOTED_LENGTH)) + "..." : text;
        return "'" + printable(start.replace('\n', ' ').replace('\t', ' ')) + "'";
    }

    /** The text without anything that would steer a terminal. */
    public static String printable(String text) {
        return UNPRINTABLE.matcher(text).replaceAll("?");
    }

    /** The text without the password of any URL in it. */
    public static String withoutPasswords(String text) {
        String withoutSettings = PASSWORD_SETTING.matcher(text).replaceAll("$1***");
        return PASSWORD_BEFORE_HOST.matcher(withoutSettings).replaceAll("$1***@");
    }

    /** The innermost cause on one line, since the layers above it only say that something failed. */
    public static String reason(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) cause = cause.getCause();
        if (cause instanceof NoSuchFileException) return "there is no such file or directory";
        if (cause instanceof AccessDeniedException) return "permission denied";
        if (cause instanceof FileAlreadyExistsException) return "a file of that name is in the way";
        // Their messages are bare names.
        if (cause instanceof UnknownHostException || cause instanceof ClassNotFoundException) return cause.toString();
        return oneLine(cause.getMessage() == null ? cause.toString() : cause.getMessage());
    }

    /** A message that can stand inside a sentence. */
    public static String oneLine(String message) {
        return withoutPasswords(message).replaceAll("\\s+", " ").replaceFirst("[. ]+$", "");
    }
}
