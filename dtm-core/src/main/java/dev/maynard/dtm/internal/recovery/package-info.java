/** Finishes what the committing thread could not, and what a crash left behind. */
@NullMarked
package dev.maynard.dtm.internal.recovery;

import org.jspecify.annotations.NullMarked;
