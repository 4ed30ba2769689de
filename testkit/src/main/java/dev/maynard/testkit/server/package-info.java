/** Real database servers that a test, benchmark or drill can stop, kill and restart. */
@NullMarked
package dev.maynard.testkit.server;

import org.jspecify.annotations.NullMarked;
