/** The operator's command: one class for each subcommand. */
@NullMarked
package dev.maynard.cli;

import org.jspecify.annotations.NullMarked;
