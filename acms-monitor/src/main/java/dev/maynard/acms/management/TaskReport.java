package dev.maynard.acms.management;

import java.time.Duration;

/**
 * One task's totals since the monitor started. A conversation's step counts as a run. The monitor makes these; the
 * record may gain components.
 *
 * @param completed runs that committed, or were answered with a saved reply
 * @param refused runs that a procedure refused
 * @param failed runs that failed, timed out or were cancelled
 * @param shed requests that got no server
 * @param retries transactions begun again after a deadlock or a serialization failure
 * @param waiting time that completed runs spent waiting for servers
 * @param working time that they spent in their steps
 * @param committing time that they spent in commit
 */
public record TaskReport(
        String name,
        boolean enabled,
        long completed,
        long refused,
        long failed,
        long shed,
        long retries,
        Duration waiting,
        Duration working,
        Duration committing) {}
