/** Additions to JUnit. */
@NullMarked
package dev.maynard.testkit.junit;

import org.jspecify.annotations.NullMarked;
