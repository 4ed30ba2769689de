/** Group commit, for any store. */
@NullMarked
package dev.maynard.log.internal.batch;

import org.jspecify.annotations.NullMarked;
