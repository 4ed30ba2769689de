/** How a framework that keeps its own state for each transaction takes part in the monitor's. */
@NullMarked
package dev.maynard.acms.demarcation;

import org.jspecify.annotations.NullMarked;
