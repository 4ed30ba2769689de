package dev.maynard.acms.management;

import dev.maynard.acms.procedure.ServerLimits;

/**
 * One pool of procedure servers. The monitor makes these; the record may gain components.
 *
 * @param replaced instances given up because they failed badly or hung
 */
public record ServerReport(String name, ServerLimits limits, int busy, int idle, int waiting, long replaced) {}
