/** What a TPC-A run found: plain values, which are saved as JSON and drawn as a page. */
@NullMarked
package dev.maynard.samples.bank.tpca.result;

import org.jspecify.annotations.NullMarked;
