/** Checks the books with plain SQL, trusting neither Hibernate nor the transaction manager. */
@NullMarked
package dev.maynard.samples.bank.serve;

import org.jspecify.annotations.NullMarked;
