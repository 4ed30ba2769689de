/** What the monitor's wiring shares with its endpoint. */
@NullMarked
package dev.maynard.spring.internal.monitor;

import org.jspecify.annotations.NullMarked;
