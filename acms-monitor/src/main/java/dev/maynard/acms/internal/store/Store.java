package dev.maynard.acms.internal.store;

import dev.maynard.acms.internal.Outside;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Duration;
import javax.sql.DataSource;

/** The monitor's tables. */
public record Store(Schema schema, Replies replies, ConversationTable conversations, AuditTrail audit) {
    public static Store in(
            DataSource database, Outside outside, Clock clock, Duration keyLifetime, Duration auditRetention) {
        Sql sql = new Sql(database);
        Schema schema = new Schema(sql, outside);
        return new Store(
                schema,
                new Replies(sql, schema, clock, keyLifetime),
                new ConversationTable(sql, clock),
                new AuditTrail(sql, schema, clock, auditRetention));
    }

    /** Deletes what has expired. The thread must not be in a transaction. */
    public void sweep() throws SQLException {
        replies.sweep();
        conversations.sweep();
        audit.sweep();
    }
}
