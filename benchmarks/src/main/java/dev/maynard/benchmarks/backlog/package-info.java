/** Measures the queues under a deep backlog: heap, reopening, speed and disk space. */
@NullMarked
package dev.maynard.benchmarks.backlog;

import org.jspecify.annotations.NullMarked;
