/** What the queues keep in their log, and its bytes. */
@NullMarked
package dev.maynard.queue.internal.format;

import org.jspecify.annotations.NullMarked;
