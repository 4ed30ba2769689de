package dev.maynard.dtm.outcome;

import java.time.Duration;

/**
 * One finished transaction. The service makes these; the record may gain components.
 *
 * @param branches how many resources were enlisted
 * @param total from begin to the end of the last phase
 * @param prepare gathering votes; zero if none were asked for
 * @param decision making the decision durable, in the log or the last resource; zero if nothing was written
 * @param finish telling the branches: the second phase, a one-phase commit or a rollback
 */
public record Completion(
        String transactionId,
        Outcome outcome,
        int branches,
        Duration total,
        Duration prepare,
        Duration decision,
        Duration finish) {}
