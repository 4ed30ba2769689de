/** How a transaction ended, and how to hear of it. */
@NullMarked
package dev.maynard.dtm.outcome;

import org.jspecify.annotations.NullMarked;
