package dev.maynard.testkit.simulator.disk;

import java.io.EOFException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A file's bytes. Reads see the cache; only a sync that succeeds is sure to put a write on the platter. */
final class CachedFile implements Inode {
    private final Platter platter;
    private final List<Write> dirty = new ArrayList<>();
    private byte[] cached = {};
    private byte[] durable = {};

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Write(int offset, byte[] bytes) {
        int end() {
            return offset + bytes.length;
        }

        /** Copies the part between two offsets of the file, as far as the target reaches. */
        void copyTo(byte[] target, int from, int to) {
            int length = Math.min(to, target.length) - from;
            if (length > 0) System.arraycopy(bytes, from - offset, target, from, length);
        }
    }

    CachedFile(Platter platter) {
        this.platter = platter;
    }

    int size() {
        return cached.length;
    }

    byte[] read(int offset, int length) throws EOFException {
        if (length > cached.length - offset) throw new EOFException("The file ends at " + cached.length + ".");
        return Arrays.copyOfRange(cached, offset, offset + length);
    }

    void write(int offset, byte[] bytes, int length) {
        Write write = new Write(offset, Arrays.copyOf(bytes, length));
        if (write.end() > cached.length) cached = Arrays.copyOf(cached, write.end());
        write.copyTo(cached, offset, write.end());
        dirty.add(write);
    }

    void sync() {
        durable = platter.allocate(durable, cached.length);
        copyDirtyTo(durable);
        dirty.clear();
    }

    /**
     * Each dirty write is lost, kept or torn, and the new size may be lost too. All count as clean afterwards, as on
     * Linux after a failed sync: reads still see them, and no later sync writes them.
     */
    void writeBackSome() {
        int growth = cached.length - durable.length;
        int kept = switch (platter.random.nextInt(4)) {
            case 0 -> 0;
            case 1 -> platter.random.nextInt(growth + 1);
            default -> growth;
        };
        durable = platter.allocate(durable, durable.length + kept);
        for (Write write : dirty) {
            switch (platter.random.nextInt(3)) {
                case 0 -> write.copyTo(durable, write.offset(), write.end());
                case 1 -> tear(write);
                default -> {}
            }
        }
        dirty.clear();
    }

    private void tear(Write write) {
        int from = write.offset();
        while (from < write.end()) {
            int to = Math.min(write.end(), (from / platter.sectorBytes + 1) * platter.sectorBytes);
            if (platter.random.nextBoolean()) write.copyTo(durable, from, to);
            from = to;
        }
    }

    private void copyDirtyTo(byte[] target) {
        for (Write write : dirty) write.copyTo(target, write.offset(), write.end());
    }

    void free() {
        platter.free(durable);
    }

    @Override
    public void losePower() {
        writeBackSome();
        cached = durable.clone();
    }

    @Override
    public void evict() {
        cached = Arrays.copyOf(durable, cached.length);
        copyDirtyTo(cached);
    }
}
