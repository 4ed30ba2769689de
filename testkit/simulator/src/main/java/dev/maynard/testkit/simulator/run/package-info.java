/** One simulated life of a node: its application, its faults, and the calm after them. */
@NullMarked
package dev.maynard.testkit.simulator.run;

import org.jspecify.annotations.NullMarked;
