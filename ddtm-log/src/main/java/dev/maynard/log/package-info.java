/** The ways in which opening a log store can fail. */
@NullMarked
package dev.maynard.log;

import org.jspecify.annotations.NullMarked;
