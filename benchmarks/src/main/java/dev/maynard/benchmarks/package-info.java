/** The entry point of {@code bin/bench}. */
@NullMarked
package dev.maynard.benchmarks;

import org.jspecify.annotations.NullMarked;
