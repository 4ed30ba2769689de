/** The command line of the sample bank. The transfer itself is in {@code books.Transfers}: start there. */
@NullMarked
package dev.maynard.samples.bank;

import org.jspecify.annotations.NullMarked;
