/** Checks the books with plain SQL, trusting neither Hibernate nor the transaction manager. */
@NullMarked
package dev.maynard.samples.bank.audit;

import org.jspecify.annotations.NullMarked;
