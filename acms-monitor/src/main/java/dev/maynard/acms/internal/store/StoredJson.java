package dev.maynard.acms.internal.store;

import dev.maynard.acms.internal.shape.Json;

/** JSON as the tables hold it. */
final class StoredJson {
    private static final int MAX_LENGTH = 8 << 20;

    private StoredJson() {}

    static String of(String what, String json) {
        String ascii = Json.inAscii(json);
        if (ascii.length() <= MAX_LENGTH) return ascii;
        throw new IllegalStateException("The " + what + " takes " + ascii.length()
                + " bytes, and the monitor stores at most " + MAX_LENGTH + ".");
    }
}
