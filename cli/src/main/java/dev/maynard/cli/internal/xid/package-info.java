/** The ways in which databases spell a branch's Xid. */
@NullMarked
package dev.maynard.cli.internal.xid;

import org.jspecify.annotations.NullMarked;
