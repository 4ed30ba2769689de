/** A TPC-A result as one self-contained page, and its graphs as SVG. */
@NullMarked
package dev.maynard.samples.bank.tpca.page;

import org.jspecify.annotations.NullMarked;
