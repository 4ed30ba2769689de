/** Who may run what, from where and when, and the menus that they see. */
@NullMarked
package dev.maynard.acms.access;

import org.jspecify.annotations.NullMarked;
