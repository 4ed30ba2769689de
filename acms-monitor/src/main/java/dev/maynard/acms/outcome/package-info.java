/** How a submitted task ends. */
@NullMarked
package dev.maynard.acms.outcome;

import org.jspecify.annotations.NullMarked;
