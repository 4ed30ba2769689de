/** Simulated time and threads, of which one runs at a time. */
@NullMarked
package dev.maynard.testkit.simulator.schedule;

import org.jspecify.annotations.NullMarked;
