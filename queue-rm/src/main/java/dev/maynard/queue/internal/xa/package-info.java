/** The queues as a resource manager, for Maynard's coordinator and for any other. */
@NullMarked
package dev.maynard.queue.internal.xa;

import org.jspecify.annotations.NullMarked;
