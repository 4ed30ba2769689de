/** A disk with a page cache, which loses what was not synced. */
@NullMarked
package dev.maynard.testkit.simulator.disk;

import org.jspecify.annotations.NullMarked;
