/** Databases and brokers that hang, lie and vanish, and the connections to them. */
@NullMarked
package dev.maynard.testkit.simulator.resources;

import org.jspecify.annotations.NullMarked;
