/** The transaction service: start here. */
@NullMarked
package dev.maynard.dtm;

import org.jspecify.annotations.NullMarked;
