/** The installed applications, and their state. */
@NullMarked
package dev.maynard.acms.internal.catalog;

import org.jspecify.annotations.NullMarked;
