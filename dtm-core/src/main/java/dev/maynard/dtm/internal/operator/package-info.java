/** Reports and actions for an operator, on a running service or a stopped one's log. */
@NullMarked
package dev.maynard.dtm.internal.operator;

import org.jspecify.annotations.NullMarked;
