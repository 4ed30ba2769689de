/** A shared store with the semantics of the SQL one, and the rules that its members must keep. */
@NullMarked
package dev.maynard.testkit.simulator.store;

import org.jspecify.annotations.NullMarked;
