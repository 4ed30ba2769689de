package dev.maynard.acms.internal.controller;

import dev.maynard.acms.internal.store.Replies;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What it means for a request that its id is taken. */
public final class Claims {
    private Claims() {}

    /** Takes the id and gives null, or gives what the same request saved earlier. */
    static Replies.@Nullable Saved claim(Replies replies, String id, Identity request) throws SQLException {
        Replies.Saved saved;
        try {
            saved = replies.claim(id, request.fingerprint());
        } catch (SQLException e) {
            if (Verdicts.isLockTimeout(e)) throw new Abort(stillRunning());
            throw e;
        }
        if (saved == null) return null;
        if (!saved.fingerprint().equals(request.fingerprint())) throw new Abort(keyReused());
        if (saved.reply() == null && saved.conversation() == null) throw new Abort(stillRunning());
        return saved;
    }

    public static TaskException keyReused() {
        return new TaskException(
                Reason.KEY_REUSED, "This idempotency key was used for another request. Give each request its own key.");
    }

    public static TaskException stillRunning() {
        return new TaskException(
                Reason.ALREADY_RUNNING,
                "A request with this key, or for this conversation, is still running. Ask again in a moment.",
                List.of(),
                Duration.ofSeconds(1),
                null);
    }
}
