/** Serves the bank's tasks over HTTP, in this process or a child. */
@NullMarked
package dev.maynard.samples.bank.serve;

import org.jspecify.annotations.NullMarked;
