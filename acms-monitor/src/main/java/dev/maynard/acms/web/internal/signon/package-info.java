/** Who is at the other end of a request, by Spring Security's account. */
@NullMarked
package dev.maynard.acms.web.internal.signon;

import org.jspecify.annotations.NullMarked;
