/** Transaction and branch ids, and what a resource's answers mean for one branch. */
@NullMarked
package dev.maynard.dtm.internal.branch;

import org.jspecify.annotations.NullMarked;
