/** The fields of a workspace, and its strict JSON form. */
@NullMarked
package dev.maynard.acms.internal.shape;

import org.jspecify.annotations.NullMarked;
