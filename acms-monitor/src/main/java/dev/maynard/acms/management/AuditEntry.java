package dev.maynard.acms.management;

import java.time.Instant;

/**
 * One line of the audit trail. The monitor makes these; the record may gain components.
 *
 * @param event what happened, such as {@code sign-on}, {@code denied}, {@code completed} or {@code stop}
 * @param terminal the caller's address, or empty
 * @param subject an application, {@code application/task}, or empty
 */
public record AuditEntry(Instant time, String event, String user, String terminal, String subject, String detail) {}
