/** What an operator can see and change while the queues run. */
@NullMarked
package dev.maynard.queue.operations;

import org.jspecify.annotations.NullMarked;
