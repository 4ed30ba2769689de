/** Starts the bank as a Spring Boot application. */
@NullMarked
package dev.maynard.samples.bank.app;

import org.jspecify.annotations.NullMarked;
