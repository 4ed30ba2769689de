/** Recoverable queues that commit atomically with any database. Start at {@link dev.maynard.queue.QueueManager}. */
@NullMarked
package dev.maynard.queue;

import org.jspecify.annotations.NullMarked;
