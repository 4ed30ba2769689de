/** Puts the parts of the service together. */
@NullMarked
package dev.maynard.dtm.internal;

import org.jspecify.annotations.NullMarked;
