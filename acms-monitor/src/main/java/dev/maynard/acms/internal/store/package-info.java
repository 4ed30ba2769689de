/** The monitor's tables in the application's database. */
@NullMarked
package dev.maynard.acms.internal.store;

import org.jspecify.annotations.NullMarked;
