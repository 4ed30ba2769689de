package dev.maynard.queue.internal.engine;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.jspecify.annotations.Nullable;

/** Stands for a key in memory, whatever its length. It is 128 bits of SHA-256, so no two keys share one. */
record KeyDigest(long high, long low) {
    static final KeyDigest NONE = new KeyDigest(0, 0);

    static KeyDigest of(@Nullable String key) {
        if (key == null) return NONE;
        // Characters, and not UTF-8, in which half a surrogate pair would equal a question mark.
        ByteBuffer characters = ByteBuffer.allocate(Character.BYTES * key.length());
        characters.asCharBuffer().put(key);
        try {
            MessageDigest sha = MessageDigest.getInstance("SHA-256");
            sha.update(characters);
            ByteBuffer digest = ByteBuffer.wrap(sha.digest());
            return new KeyDigest(digest.getLong(), digest.getLong());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform must have SHA-256.", e);
        }
    }
}
