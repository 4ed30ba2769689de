/** DECintact's funds transfer: a payment to another bank moves from queue to queue, as paper would from desk to desk. */
@NullMarked
package dev.maynard.samples.bank.funds;

import org.jspecify.annotations.NullMarked;
