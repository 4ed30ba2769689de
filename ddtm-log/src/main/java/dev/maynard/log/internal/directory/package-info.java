/** The store that keeps its logs in a local directory. */
@NullMarked
package dev.maynard.log.internal.directory;

import org.jspecify.annotations.NullMarked;
