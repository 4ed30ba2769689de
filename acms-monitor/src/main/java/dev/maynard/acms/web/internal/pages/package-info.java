/** The forms agent: sign-on, menus, forms and results, as pages for a browser. */
@NullMarked
package dev.maynard.acms.web.internal.pages;

import org.jspecify.annotations.NullMarked;
