/** Units of work on queues, and their way to the log. It has no thread, clock or disk of its own. */
@NullMarked
package dev.maynard.queue.internal.engine;

import org.jspecify.annotations.NullMarked;
