/** Conducts a TPC-A run: its levels of load, the search, the rules and the summary. */
@NullMarked
package dev.maynard.samples.bank.tpca.run;

import org.jspecify.annotations.NullMarked;
