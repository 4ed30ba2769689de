/** Tasks that wait in a recoverable queue, and run later. It needs queue-rm on the class path. */
@NullMarked
package dev.maynard.acms.queued;

import org.jspecify.annotations.NullMarked;
