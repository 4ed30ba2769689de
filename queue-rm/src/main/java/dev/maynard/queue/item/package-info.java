/** What goes into a queue, what comes out, and how a queue refuses. */
@NullMarked
package dev.maynard.queue.item;

import org.jspecify.annotations.NullMarked;
