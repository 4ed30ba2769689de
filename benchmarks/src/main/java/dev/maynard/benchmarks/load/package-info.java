/** The work that is measured, and the loop that drives and times it. Nothing here knows a transaction manager. */
@NullMarked
package dev.maynard.benchmarks.load;

import org.jspecify.annotations.NullMarked;
