/** The queued task initiator: it captures requests, finds them again, and runs them. */
@NullMarked
package dev.maynard.acms.queued.internal;

import org.jspecify.annotations.NullMarked;
