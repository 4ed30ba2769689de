package dev.maynard.dtm.internal.environment;

import java.util.concurrent.Executor;
import java.util.random.RandomGenerator;

/**
 * All that the service takes from outside, besides its store and its resources.
 *
 * @param background runs recovery, log upkeep and timeouts, whose tasks may block; it drops none while the service runs
 * @param helpers may run a part of a commit beside the committing thread, or drop it: that thread does what is left
 */
public record Environment(Clock clock, RandomGenerator random, Executor background, Executor helpers) {}
