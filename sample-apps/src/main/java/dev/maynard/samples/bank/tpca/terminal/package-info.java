/** The remote terminal emulator: a process in which one thread plays every teller, and times what the bank answers. */
@NullMarked
package dev.maynard.samples.bank.tpca.terminal;

import org.jspecify.annotations.NullMarked;
