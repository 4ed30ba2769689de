/** A task's steps as data, and the checks that they pass at start-up. */
@NullMarked
package dev.maynard.acms.internal.plan;

import org.jspecify.annotations.NullMarked;
