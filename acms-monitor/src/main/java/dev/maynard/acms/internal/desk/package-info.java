/** Where every agent hands in its requests. */
@NullMarked
package dev.maynard.acms.internal.desk;

import org.jspecify.annotations.NullMarked;
