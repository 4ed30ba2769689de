/** Rules that all parts of the monitor share. */
@NullMarked
package dev.maynard.acms.internal;

import org.jspecify.annotations.NullMarked;
