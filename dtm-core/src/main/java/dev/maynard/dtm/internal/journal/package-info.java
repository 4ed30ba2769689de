/** What the service keeps in its log. */
@NullMarked
package dev.maynard.dtm.internal.journal;

import org.jspecify.annotations.NullMarked;
