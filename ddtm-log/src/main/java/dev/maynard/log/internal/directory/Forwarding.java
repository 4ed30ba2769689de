package dev.maynard.log.internal.directory;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.maynard.log.internal.disk.Disk;
import dev.maynard.log.internal.disk.DiskFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Stands in the place of a log's manifest once the log is leaving for a shared store. It is framed as version 2 of the
 * manifest, so a release that knows nothing of moves can neither open the log nor salvage it.
 *
 * <pre>
 * int magic | int 2 | byte arrived | long[2] store | long[2] move | place, in UTF-8 | int CRC-32C of all before it
 * </pre>
 *
 * @param place the store's address, for people, with no secret in it
 * @param store the store's own random id, which no other spelling of its address changes
 * @param move tells this directory's move from that of a copy
 * @param arrived whether the store is known to have the log
 */
public record Forwarding(String place, UUID store, UUID move, boolean arrived) {
    private static final int MAGIC = 0x4D594C4D; // MYLM
    private static final int VERSION = 2;
    private static final int FIXED_BYTES = 45;
    private static final int MAX_BYTES = 32 * 1024;

    /** Gives null if the file is anything else, or is missing. */
    static @Nullable Forwarding read(Disk disk, Path manifest) throws IOException {
        ByteBuffer bytes;
        try (DiskFile file = disk.open(manifest)) {
            if (file.size() < FIXED_BYTES || file.size() > MAX_BYTES) return null;
            bytes = ByteBuffer.wrap(file.read(0, (int) file.size()));
        } catch (NoSuchFileException e) {
            return null;
        }
        int end = bytes.capacity() - Integer.BYTES;
        if (bytes.getInt() != MAGIC || bytes.getInt() != VERSION) return null;
        if (bytes.getInt(end) != WholeFile.checksum(bytes.array(), 0, end)) return null;
        boolean arrived = bytes.get() != 0;
        UUID store = new UUID(bytes.getLong(), bytes.getLong());
        UUID move = new UUID(bytes.getLong(), bytes.getLong());
        return new Forwarding(UTF_8.decode(bytes.limit(end)).toString(), store, move, arrived);
    }

    /** Fails, with directions, if this manifest's log has left. */
    static void refuse(Disk disk, Path manifest) throws IOException {
        Forwarding found = read(disk, manifest);
        if (found != null) throw new IOException(found.directions());
    }

    void write(Disk disk, Path manifest) throws IOException {
        byte[] text = place.getBytes(UTF_8);
        ByteBuffer bytes = ByteBuffer.allocate(FIXED_BYTES + text.length);
        bytes.putInt(MAGIC).putInt(VERSION).put((byte) (arrived ? 1 : 0));
        bytes.putLong(store.getMostSignificantBits()).putLong(store.getLeastSignificantBits());
        bytes.putLong(move.getMostSignificantBits()).putLong(move.getLeastSignificantBits());
        bytes.put(text).putInt(WholeFile.checksum(bytes.array(), 0, bytes.position()));
        Path draft = manifest.resolveSibling("forwarding.new");
        try (DiskFile file = disk.create(draft)) {
            file.write(0, bytes.array(), bytes.capacity());
            file.sync();
        }
        disk.rename(draft, manifest);
        disk.syncDirectory(requireNonNull(manifest.getParent()));
    }

    public Forwarding onArrival() {
        return new Forwarding(place, store, move, true);
    }

    /** For whoever tries to use the directory. */
    public String directions() {
        return arrived
                ? "This log has moved to the store at " + place + ". Give the node that URL in place of the directory."
                : "This log's move to the store at " + place + " was cut short. Run 'maynard store move' again.";
    }
}
