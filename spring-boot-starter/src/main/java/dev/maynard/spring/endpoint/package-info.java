/** The Actuator endpoint that the operator's command calls. */
@NullMarked
package dev.maynard.spring.endpoint;

import org.jspecify.annotations.NullMarked;
