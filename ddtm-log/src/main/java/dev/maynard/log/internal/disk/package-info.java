/** Files, behind an interface that a simulated disk can take over. */
@NullMarked
package dev.maynard.log.internal.disk;

import org.jspecify.annotations.NullMarked;
