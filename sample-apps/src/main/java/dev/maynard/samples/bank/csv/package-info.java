/** Reads a file of transfers, however it was saved, and never guesses. */
@NullMarked
package dev.maynard.samples.bank.csv;

import org.jspecify.annotations.NullMarked;
