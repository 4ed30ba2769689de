/** A shared store in a SQL database. */
@NullMarked
package dev.maynard.log.internal.sql;

import org.jspecify.annotations.NullMarked;
