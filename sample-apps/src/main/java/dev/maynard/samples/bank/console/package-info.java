/** What passes between a command and the person who ran it. */
@NullMarked
package dev.maynard.samples.bank.console;

import org.jspecify.annotations.NullMarked;
