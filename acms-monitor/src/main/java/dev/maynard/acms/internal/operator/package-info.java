/** The operator's side of the monitor. */
@NullMarked
package dev.maynard.acms.internal.operator;

import org.jspecify.annotations.NullMarked;
