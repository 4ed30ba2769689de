/** The coordinator's side of the commit protocol. */
@NullMarked
package dev.maynard.dtm.internal.commit;

import org.jspecify.annotations.NullMarked;
