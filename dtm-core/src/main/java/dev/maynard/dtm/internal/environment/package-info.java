/** Time and threads, which the protocol takes as arguments. */
@NullMarked
package dev.maynard.dtm.internal.environment;

import org.jspecify.annotations.NullMarked;
