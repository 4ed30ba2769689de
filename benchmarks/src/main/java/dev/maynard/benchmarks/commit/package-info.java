/** The side-by-side run: one JVM for each contender, taking turns on one disk. */
@NullMarked
package dev.maynard.benchmarks.commit;

import org.jspecify.annotations.NullMarked;
