/** What an operator can see and change while the monitor runs. */
@NullMarked
package dev.maynard.acms.management;

import org.jspecify.annotations.NullMarked;
