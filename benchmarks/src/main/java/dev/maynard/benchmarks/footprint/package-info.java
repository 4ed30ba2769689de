/** What Maynard alone costs in memory, disk space and time to start. */
@NullMarked
package dev.maynard.benchmarks.footprint;

import org.jspecify.annotations.NullMarked;
