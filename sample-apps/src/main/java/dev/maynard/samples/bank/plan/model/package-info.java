/** The capacity models, as arithmetic on plain values. They take their inputs on trust; the commands check them. */
@NullMarked
package dev.maynard.samples.bank.plan.model;

import org.jspecify.annotations.NullMarked;
