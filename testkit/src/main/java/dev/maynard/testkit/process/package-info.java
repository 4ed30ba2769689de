/** Child processes that can really be killed, and that never outlive their parent. */
@NullMarked
package dev.maynard.testkit.process;

import org.jspecify.annotations.NullMarked;
