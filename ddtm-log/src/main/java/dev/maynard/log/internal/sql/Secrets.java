package dev.maynard.log.internal.sql;

/** For code that prints text which it did not write. */
public final class Secrets {
    private Secrets() {}

    /** Whether the text has the store's password in it, or its URL with the parameters. */
    public static boolean areIn(String text, StoreUrl url) {
        return !url.scrub(text).equals(text);
    }
}
