package dev.maynard.dtm.resource;

import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** Recovery's view of the markers in a {@link LastResource}. */
public interface MarkerTable {
    /** The longest key, in characters. Keys hold only digits, lower-case letters and hyphens. */
    int MAX_KEY_LENGTH = 80;

    /** The committed markers whose keys start with the prefix. */
    List<byte[]> list(String keyPrefix) throws Exception;

    /**
     * Gives the final word on one marker. A plain read is not enough, because the transaction that wrote the marker may
     * still be committing: claim the key, which waits for that transaction to end, and then give the claim up.
     *
     * @return the marker if it is committed; empty if it is not, and no transaction holds it uncommitted
     * @throws Exception if the answer is not known yet, as when the wait runs out
     */
    Optional<byte[]> settle(String key) throws Exception;

    /** Deletes markers. A key that is not there is no error. */
    void delete(Collection<String> keys) throws Exception;

    /** The same as {@link RecoveryConnection#serverIdentity}. */
    default String serverIdentity() {
        return "";
    }

    /** Ends the connection. */
    void close() throws Exception;
}
