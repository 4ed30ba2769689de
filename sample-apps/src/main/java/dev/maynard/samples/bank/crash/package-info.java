/** Runs the bank in a process of its own, kills it, and holds it to what its clients were told. */
@NullMarked
package dev.maynard.samples.bank.crash;

import org.jspecify.annotations.NullMarked;
