/** What really became of each transaction's work, and the rules that it must keep. */
@NullMarked
package dev.maynard.testkit.simulator.truth;

import org.jspecify.annotations.NullMarked;
