package dev.maynard.testkit.simulator.disk;

/** A file or directory, as the page cache shows it and as the platter holds it. */
sealed interface Inode permits CachedFile, CachedDirectory {
    /** Some of what was not synced reaches the platter, and the cache is gone. */
    void losePower();

    /** The cache forgets what it takes to be clean. */
    void evict();
}
