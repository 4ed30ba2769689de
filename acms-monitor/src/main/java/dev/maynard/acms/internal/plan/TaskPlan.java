package dev.maynard.acms.internal.plan;

import dev.maynard.adapters.jdbc.TransactionTraits;
import java.time.Duration;
import java.util.List;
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
        TransactionTraits traits) {}
