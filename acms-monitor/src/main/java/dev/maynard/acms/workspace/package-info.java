/** Marks for the records that carry a task's data. */
@NullMarked
package dev.maynard.acms.workspace;

import org.jspecify.annotations.NullMarked;
