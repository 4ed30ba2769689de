/** A form while it is being filled in: from a workspace's shape to controls, and from what was typed to a workspace. */
@NullMarked
package dev.maynard.acms.web.internal.draft;

import org.jspecify.annotations.NullMarked;
