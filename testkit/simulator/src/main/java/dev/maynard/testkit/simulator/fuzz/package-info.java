/** Feeds the log reader damaged and arbitrary files. */
@NullMarked
package dev.maynard.testkit.simulator.fuzz;

import org.jspecify.annotations.NullMarked;
