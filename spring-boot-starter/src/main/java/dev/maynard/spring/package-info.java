/** Spring Boot wiring. The public classes are there to be named in an ordering or an exclusion. */
@NullMarked
package dev.maynard.spring;

import org.jspecify.annotations.NullMarked;
