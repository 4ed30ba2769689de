package dev.maynard.dtm.internal.jta;

import dev.maynard.dtm.internal.commit.Coordinator;
import dev.maynard.dtm.internal.environment.Environment;

/** The parts of the service that each of its transactions needs. */
record Context(
        Coordinator coordinator,
        LiveTransactions live,
        Associations associations,
        Listeners listeners,
        Environment environment) {}
