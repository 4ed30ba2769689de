package dev.maynard.testkit.simulator.disk;

import java.util.Arrays;
import java.util.random.RandomGenerator;

/** The medium that all of a disk's files share: the size of its sectors, and what its free blocks hold. */
final class Platter {
    final RandomGenerator random;
    final int sectorBytes;
    private byte[] lastFreed = {};

    Platter(RandomGenerator random) {
        this.random = random;
        // Real sectors are larger, but small ones tear the small batches of a short run.
        this.sectorBytes = 16 << random.nextInt(6);
    }

    void free(byte[] blocks) {
        lastFreed = blocks;
    }

    /** Lengthens a file's blocks. The new ones hold zeros, noise, or what a deleted file had in the same place. */
    byte[] allocate(byte[] blocks, int size) {
        if (size <= blocks.length) return blocks;
        byte[] grown = new byte[size];
        switch (random.nextInt(3)) {
            case 0 -> random.nextBytes(grown);
            case 1 -> grown = Arrays.copyOf(lastFreed, size);
            default -> {}
        }
        System.arraycopy(blocks, 0, grown, 0, blocks.length);
        return grown;
    }
}
