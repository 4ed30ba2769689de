/** Messages as the application sees them, and their form as items. */
@NullMarked
package dev.maynard.queue.internal.jms.message;

import org.jspecify.annotations.NullMarked;
