/** The bank's business: TPC-A's four tables, and the transfer that spans two databases. */
@NullMarked
package dev.maynard.samples.bank.books;

import org.jspecify.annotations.NullMarked;
