/** What the operator reads and types. */
@NullMarked
package dev.maynard.cli.internal.terminal;

import org.jspecify.annotations.NullMarked;
