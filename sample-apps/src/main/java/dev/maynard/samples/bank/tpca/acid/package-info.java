/** TPC-A's tests of atomicity, consistency, isolation and durability. */
@NullMarked
package dev.maynard.samples.bank.tpca.acid;

import org.jspecify.annotations.NullMarked;
