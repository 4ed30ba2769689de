package dev.maynard.dtm.internal.branch;

import dev.maynard.dtm.resource.ResourceManager;

/** The rule for the names of nodes and resources, which go into log lines and records. */
public final class Names {
    private Names() {}

    public static String checked(String what, String name) {
        if (name.isBlank() || name.length() > ResourceManager.MAX_NAME_LENGTH) {
            throw new IllegalArgumentException("A " + what + " must have 1 to " + ResourceManager.MAX_NAME_LENGTH
                    + " characters, not all of them spaces. This one has " + name.length() + ".");
        }
        for (int i = 0; i < name.length(); i += Character.charCount(name.codePointAt(i))) {
            int type = Character.getType(name.codePointAt(i));
            if (type == Character.CONTROL || type == Character.SURROGATE) {
                throw new IllegalArgumentException(
                        "A " + what + " must be printable text, and character " + (i + 1) + " of this one is not.");
            }
        }
        return name;
    }
}
