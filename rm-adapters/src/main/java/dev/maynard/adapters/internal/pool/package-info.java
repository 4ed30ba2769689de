/** The bounded pool that the adapters share. Not API. */
@NullMarked
package dev.maynard.adapters.internal.pool;

import org.jspecify.annotations.NullMarked;
