/** Each transaction manager, set up at its best, and the bare limit that none is expected to pass. */
@NullMarked
package dev.maynard.benchmarks.contender;

import org.jspecify.annotations.NullMarked;
