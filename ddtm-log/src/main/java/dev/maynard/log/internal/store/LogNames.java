package dev.maynard.log.internal.store;

/** What every store asks of names and register values. */
public final class LogNames {
    private static final int MAX_LENGTH = 100;

    private LogNames() {}

    public static String checked(String name) {
        if (isName(name)) return name;
        throw new IllegalArgumentException("A log's or register's name is 1 to " + MAX_LENGTH
                + " lower-case letters, digits and hyphens, and '" + name + "' is not.");
    }

    public static boolean isName(String name) {
        return !name.isEmpty()
                && name.length() <= MAX_LENGTH
                && name.chars().allMatch(c -> (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || c == '-');
    }

    public static void checkRegisterValue(byte[] value) {
        if (value.length <= LogStore.MAX_REGISTER_BYTES) return;
        throw new IllegalArgumentException("A register value of " + value.length + " bytes is over the limit of "
                + LogStore.MAX_REGISTER_BYTES + ".");
    }
}
