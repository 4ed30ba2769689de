/** What a procedure is written against, and the servers that run it. */
@NullMarked
package dev.maynard.acms.procedure;

import org.jspecify.annotations.NullMarked;
