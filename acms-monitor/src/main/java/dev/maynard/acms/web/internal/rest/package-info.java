/** The REST agent. */
@NullMarked
package dev.maynard.acms.web.internal.rest;

import org.jspecify.annotations.NullMarked;
