/** A broker's pooled connections, and the branches that run on them. Not API. */
@NullMarked
package dev.maynard.adapters.jms.internal.broker;

import org.jspecify.annotations.NullMarked;
