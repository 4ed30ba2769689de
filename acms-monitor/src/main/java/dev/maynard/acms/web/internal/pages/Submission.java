package dev.maynard.acms.web.internal.pages;

import dev.maynard.acms.internal.controller.Reply;
import dev.maynard.acms.internal.shape.Input;
import dev.maynard.acms.internal.shape.Shape;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.web.internal.draft.Draft;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;

/** A form that a browser sent. The agent's own controls start with {@code form-}, as no field of a record can. */
final class Submission {
    private static final Duration PATIENCE = Duration.ofSeconds(5);
    private static final long PAUSE_MILLIS = 100;

    private final Visit visit;
    private final Map<String, String> fields = new HashMap<>();

    Submission(Visit visit) {
        this.visit = visit;
        visit.request.getParameterMap().forEach((name, values) -> {
            if (!name.startsWith("form-") && !name.equals(FormsSecurity.CSRF_PARAMETER)) fields.put(name, values[0]);
        });
    }

    static String newKey() {
        return UUID.randomUUID().toString();
    }

    String key() {
        return required("form-key", "[\\w-]{16,64}");
    }

    int step() {
        return Integer.parseInt(required("form-step", "[1-9]\\d{0,8}"));
    }

    String password() {
        return visit.parameter("form-password");
    }

    /** Whether the user asked for a row more or less, and not for the task to run. */
    boolean changesRows() {
        return !visit.parameter("form-add").isEmpty()
                || !visit.parameter("form-remove").isEmpty();
    }

    /** The form as it was typed, with any change to its rows made. */
    Draft draft(Shape shape) {
        Draft draft = Draft.sent(shape, fields);
        draft.addRow(visit.parameter("form-add"));
        draft.removeRow(visit.parameter("form-remove"));
        return draft;
    }

    /** After a double click the browser shows only the second reply, so that one waits a little for the first. */
    Reply send(Function<Input, Reply> desk) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (true) {
            try {
                return desk.apply(shape -> Draft.sent(shape, fields).read());
            } catch (TaskException e) {
                if (e.reason() != Reason.ALREADY_RUNNING || System.nanoTime() - deadline > 0 || !pause()) throw e;
            }
        }
    }

    private static boolean pause() {
        try {
            Thread.sleep(PAUSE_MILLIS);
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }

    private String required(String name, String pattern) {
        String value = visit.parameter(name);
        if (!value.matches(pattern)) throw Setback.malformed("Its hidden field '" + name + "' is missing or damaged.");
        return value;
    }
}
