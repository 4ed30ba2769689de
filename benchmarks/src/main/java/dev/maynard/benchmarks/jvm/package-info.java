/** What every benchmark needs: its options, a scratch directory, and child JVMs to measure in. */
@NullMarked
package dev.maynard.benchmarks.jvm;

import org.jspecify.annotations.NullMarked;
