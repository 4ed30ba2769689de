/** Several nodes on one store: their lives, their faults, and the calm after them. */
@NullMarked
package dev.maynard.testkit.simulator.nodes;

import org.jspecify.annotations.NullMarked;
