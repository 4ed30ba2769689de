package dev.maynard.acms;

import dev.maynard.acms.internal.controller.Reply;
import dev.maynard.acms.outcome.Turn;
import java.util.Optional;

/** A reply, as the Java agent gives it. */
record JavaTurn<O extends Record>(Class<O> type, Reply reply) implements Turn<O> {
    @Override
    public Optional<O> output() {
        return reply instanceof Reply.Finished finished ? Optional.of(type.cast(finished.output())) : Optional.empty();
    }

    @Override
    public String conversation() {
        return asking().conversation();
    }

    @Override
    public int step() {
        return asking().step();
    }

    @Override
    public String form() {
        return asking().name();
    }

    @Override
    public Optional<Record> shown() {
        return Optional.ofNullable(asking().shown()).map(Reply.Shown::value);
    }

    @Override
    public Optional<Record> prefilled() {
        return Optional.ofNullable(asking().prefilled()).map(Reply.Shown::value);
    }

    private Reply.Asking asking() {
        if (reply instanceof Reply.Asking asking) return asking;
        throw new IllegalStateException("The task has finished, and waits for no form.");
    }
}
