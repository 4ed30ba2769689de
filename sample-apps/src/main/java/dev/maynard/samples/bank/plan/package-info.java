/** {@code bank plan}: a command for each capacity model, and the prediction that a TPC-A run is held against. */
@NullMarked
package dev.maynard.samples.bank.plan;

import org.jspecify.annotations.NullMarked;
