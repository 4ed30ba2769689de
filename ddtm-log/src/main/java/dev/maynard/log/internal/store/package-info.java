/** What every store offers, whatever holds its bytes. */
@NullMarked
package dev.maynard.log.internal.store;

import org.jspecify.annotations.NullMarked;
