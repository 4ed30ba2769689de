/** A connection pool that enlists its connections in the caller's transaction. */
@NullMarked
package dev.maynard.adapters.jdbc;

import org.jspecify.annotations.NullMarked;
