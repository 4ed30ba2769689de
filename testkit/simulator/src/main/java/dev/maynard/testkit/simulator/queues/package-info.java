/** The production queues and coordinator on a simulated disk, checked against a plain model of what they promise. */
@NullMarked
package dev.maynard.testkit.simulator.queues;

import org.jspecify.annotations.NullMarked;
