/** Hosted recovery on a shared store: judging who is dead, and taking up their logs. */
@NullMarked
package dev.maynard.dtm.internal.hosting;

import org.jspecify.annotations.NullMarked;
