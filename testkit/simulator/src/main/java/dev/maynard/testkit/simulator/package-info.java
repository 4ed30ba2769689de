/** The command that runs many seeds, replays one, or fuzzes the log reader. */
@NullMarked
package dev.maynard.testkit.simulator;

import org.jspecify.annotations.NullMarked;
