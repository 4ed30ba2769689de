/** A pooled JMS connection factory whose sessions join the caller's transaction. */
@NullMarked
package dev.maynard.adapters.jms;

import org.jspecify.annotations.NullMarked;
