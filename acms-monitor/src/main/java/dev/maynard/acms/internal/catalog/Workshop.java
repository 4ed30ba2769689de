package dev.maynard.acms.internal.catalog;

import dev.maynard.acms.internal.Outside;
import dev.maynard.acms.internal.shape.Shapes;
import java.util.concurrent.Executor;

/**
 * What it takes to turn a definition into a running version.
 *
 * @param connections the size of the database's pool
 * @param background runs termination procedures, and initializations that no task waits for
 */
public record Workshop(Shapes shapes, Outside outside, int connections, Executor background) {}
