/** Where a bank lives: its directory, its two databases, and their first load. */
@NullMarked
package dev.maynard.samples.bank.storage;

import org.jspecify.annotations.NullMarked;
