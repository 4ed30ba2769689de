/** The execution controller: it runs a task's steps and owns its transactions. */
@NullMarked
package dev.maynard.acms.internal.controller;

import org.jspecify.annotations.NullMarked;
