/** What a seed decides, and the record of what came of it. */
@NullMarked
package dev.maynard.testkit.simulator.chance;

import org.jspecify.annotations.NullMarked;
