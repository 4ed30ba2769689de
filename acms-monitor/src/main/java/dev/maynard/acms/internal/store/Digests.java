package dev.maynard.acms.internal.store;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;

/** The ids and fingerprints in the monitor's tables. They are stored, so the way that they are made must not change. */
public final class Digests {
    private static final int DIGEST_BYTES = 20;
    private static final int RANDOM_BYTES = 16;
    private static final SecureRandom RANDOM = new SecureRandom();

    private Digests() {}

    /** 160 bits of SHA-256, in hex, so that no collation can take two users or keys for the same. */
    public static String of(String... parts) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            for (String part : parts) {
                java.nio.ByteBuffer bytes =
                        java.nio.ByteBuffer.allocate(Integer.BYTES + Character.BYTES * part.length());
                bytes.putInt(part.length()).asCharBuffer().put(part);
                digest.update(bytes.array());
            }
            return HexFormat.of().formatHex(digest.digest(), 0, DIGEST_BYTES);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256.", e);
        }
    }

    public static String randomId() {
        byte[] bytes = new byte[RANDOM_BYTES];
        RANDOM.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }

    public static boolean isRandomId(String text) {
        return text.length() == 2 * RANDOM_BYTES && text.chars().allMatch(c -> "0123456789abcdef".indexOf(c) >= 0);
    }
}
