/** What the bank's staff can do: workspaces, tasks, access lists and menus. */
@NullMarked
package dev.maynard.samples.bank.tasks;

import org.jspecify.annotations.NullMarked;
