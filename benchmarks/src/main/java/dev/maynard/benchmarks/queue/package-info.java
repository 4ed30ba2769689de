/** Messages a second, beside Artemis. */
@NullMarked
package dev.maynard.benchmarks.queue;

import org.jspecify.annotations.NullMarked;
