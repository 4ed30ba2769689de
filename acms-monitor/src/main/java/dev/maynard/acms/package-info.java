/** The monitor, and the language in which tasks and applications are defined. */
@NullMarked
package dev.maynard.acms;

import org.jspecify.annotations.NullMarked;
