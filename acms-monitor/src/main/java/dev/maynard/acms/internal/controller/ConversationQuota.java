package dev.maynard.acms.internal.controller;

import dev.maynard.acms.internal.store.ConversationTable;
import dev.maynard.acms.outcome.TaskException.Reason;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Limits one user's unfinished conversations. They are counted once for each small allowance, not for each start. */
final class ConversationQuota {
    private static final int ALLOWANCE = 100;
    private static final int MAX_USERS = 10_000;

    private final ConversationTable table;
    private final int limit;
    private final Map<String, AtomicInteger> allowances = new ConcurrentHashMap<>();

    ConversationQuota(ConversationTable table, int limit) {
        this.table = table;
        this.limit = limit;
    }

    void takeOne(String user) throws SQLException {
        AtomicInteger left = allowances.get(user);
        if (left != null && left.getAndUpdate(count -> Math.max(0, count - 1)) > 0) return;
        int room = limit - table.countOpen(user);
        if (room <= 0) {
            throw new Abort(
                    Reason.REFUSED,
                    "You have " + limit + " unfinished conversations, which is the limit. Finish or cancel some.");
        }
        if (allowances.size() >= MAX_USERS) allowances.clear();
        allowances.put(user, new AtomicInteger(Math.min(room, ALLOWANCE) - 1));
    }
}
