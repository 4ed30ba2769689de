/** The drills in which one of several bank nodes is killed or frozen, and the others finish its transactions. */
@NullMarked
package dev.maynard.samples.bank.nodes;

import org.jspecify.annotations.NullMarked;
