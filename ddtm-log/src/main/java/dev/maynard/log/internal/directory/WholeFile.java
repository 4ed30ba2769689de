package dev.maynard.log.internal.directory;

import static java.util.Objects.requireNonNull;

import dev.maynard.log.CorruptLogException;
import dev.maynard.log.internal.disk.Disk;
import dev.maynard.log.internal.disk.DiskFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.zip.CRC32C;

/**
 * A small file that is only ever replaced whole, so that a crash leaves the old one or the new one.
 *
 * <pre>
 * int magic | int version | body | int CRC-32C of all before it
 * </pre>
 */
final class WholeFile {
    static final int VERSION = 1;

    private static final int FRAME_BYTES = 12;
    private static final int MAX_BYTES = 8 * 1024 * 1024;

    private WholeFile() {}

    static void replace(Disk disk, Path file, int magic, byte[] body) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(FRAME_BYTES + body.length);
        bytes.putInt(magic).putInt(VERSION).put(body);
        bytes.putInt(checksum(bytes.array(), 0, bytes.position()));
        Path draft = file.resolveSibling(file.getFileName() + ".new");
        try (DiskFile out = disk.create(draft)) {
            out.write(0, bytes.array(), bytes.capacity());
            out.sync();
        }
        disk.rename(draft, file);
        disk.syncDirectory(requireNonNull(file.getParent()));
    }

    /** The body, or {@link java.nio.file.NoSuchFileException}. */
    static ByteBuffer read(Disk disk, Path file, int magic) throws IOException {
        byte[] bytes;
        try (DiskFile in = disk.open(file)) {
            long size = in.size();
            if (size < FRAME_BYTES || size > MAX_BYTES) {
                throw new CorruptLogException(file.toString(), 0, "the file cannot be " + size + " bytes long");
            }
            bytes = in.read(0, (int) size);
        }
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        int end = bytes.length - Integer.BYTES;
        if (buffer.getInt() != magic || buffer.getInt(end) != checksum(bytes, 0, end)) {
            throw new CorruptLogException(file.toString(), 0, "the file fails its checksum");
        }
        int version = buffer.getInt();
        if (version != VERSION) {
            throw new IOException(file + " has format version " + version + ", and this release reads version "
                    + VERSION + ". Use the release that wrote it, or a later one.");
        }
        return buffer.limit(end).slice();
    }

    static int checksum(byte[] bytes, int offset, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, offset, length);
        return (int) crc.getValue();
    }
}
