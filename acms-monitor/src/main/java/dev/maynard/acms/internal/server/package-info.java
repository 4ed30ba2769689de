/** Pools of procedure servers. */
@NullMarked
package dev.maynard.acms.internal.server;

import org.jspecify.annotations.NullMarked;
