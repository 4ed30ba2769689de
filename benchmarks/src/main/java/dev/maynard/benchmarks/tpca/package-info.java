/** The bank's saturated TPC-A rate, beside what PostgreSQL does with no middleware at all. */
@NullMarked
package dev.maynard.benchmarks.tpca;

import org.jspecify.annotations.NullMarked;
