package dev.maynard.acms.internal.plan;

import dev.maynard.adapters.jdbc.TransactionTraits;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A task as it was defined.
 *
 * @param timeLimit null for the application's
 */
public record TaskPlan(
        String name,
        String title,
        String description,
        Class<? extends Record> input,
        Class<? extends Record> output,
        List<Step> steps,
        @Nullable Duration timeLimit,
        int retries,
        TransactionTraits traits) {

    /** Every step, also those inside others and in the tasks that it calls. */
    public Stream<Step> everyStep() {
        return Step.flatten(steps);
    }

    public boolean isConversation() {
        return everyStep().anyMatch(Step.Asking.class::isInstance);
    }
}
