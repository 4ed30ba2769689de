/** A database as the coordinator and recovery see it. Not API. */
@NullMarked
package dev.maynard.adapters.jdbc.internal.branch;

import org.jspecify.annotations.NullMarked;
