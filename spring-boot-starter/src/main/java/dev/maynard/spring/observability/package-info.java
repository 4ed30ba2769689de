/** Metrics, observations, the logging context and health. */
@NullMarked
package dev.maynard.spring.observability;

import org.jspecify.annotations.NullMarked;
