/** Measures the sample bank's monitor over HTTP, beside a bare controller that runs the same SQL. */
@NullMarked
package dev.maynard.benchmarks.monitor;

import org.jspecify.annotations.NullMarked;
