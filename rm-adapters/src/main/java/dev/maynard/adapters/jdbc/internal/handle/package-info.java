/** The JDBC objects that the application holds in place of the driver's. Not API. */
@NullMarked
package dev.maynard.adapters.jdbc.internal.handle;

import org.jspecify.annotations.NullMarked;
