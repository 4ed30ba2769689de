/** Resources that do as a test tells them, and record what they were asked. */
@NullMarked
package dev.maynard.testkit.scripted;

import org.jspecify.annotations.NullMarked;
