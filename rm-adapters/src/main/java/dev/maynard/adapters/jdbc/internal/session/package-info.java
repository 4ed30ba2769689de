/** A physical connection, and the rules of its loan to a transaction or a caller. Not API. */
@NullMarked
package dev.maynard.adapters.jdbc.internal.session;

import org.jspecify.annotations.NullMarked;
