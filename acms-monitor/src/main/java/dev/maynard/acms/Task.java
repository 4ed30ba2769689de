package dev.maynard.acms;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.internal.Durations;
import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.plan.Step;
import dev.maynard.acms.internal.plan.TaskPlan;
import dev.maynard.adapters.jdbc.TransactionTraits;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A unit of work that a user can select. It runs in one transaction; a task with exchange steps runs in one for each
 * stretch between them. Each method gives a changed copy.
 *
 * @param <I> the input workspace
 * @param <O> the output workspace
 */
public final class Task<I extends Record, O extends Record> {
    private static final int DEFAULT_RETRIES = 8;
    private static final int MAX_RETRIES = 100;

    final Class<I> input;
    final Class<O> output;
    final TaskPlan plan;

    Task(String name, Class<I> input, Class<O> output, List<Step> steps) {
        this.input = input;
        this.output = output;
        this.plan = new TaskPlan(
                Names.checked("a task", name),
                Names.inWords(name),
                "",
                input,
                output,
                steps,
                null,
                DEFAULT_RETRIES,
                new TransactionTraits(TransactionTraits.DEFAULT_ISOLATION, false));
    }

    private Task(
            Task<I, O> old,
            String title,
            String description,
            @Nullable Duration timeLimit,
            int retries,
            TransactionTraits traits) {
        this.input = old.input;
        this.output = old.output;
        this.plan = new TaskPlan(
                old.name(), title, description, input, output, old.plan.steps(), timeLimit, retries, traits);
    }

    /** Begins a definition, which {@link Steps#named} ends. */
    public static <I extends Record> Steps<I, I> taking(Class<I> input) {
        return Steps.from(input);
    }

    public String name() {
        return plan.name();
    }

    /** What menus call it. By default, its name in words. */
    public Task<I, O> titled(String title) {
        requireNonNull(title, "The title is null.");
        return new Task<>(this, title, plan.description(), plan.timeLimit(), plan.retries(), plan.traits());
    }

    /** A sentence for menus and OpenAPI. */
    public Task<I, O> described(String description) {
        requireNonNull(description, "The description is null.");
        return new Task<>(this, plan.title(), description, plan.timeLimit(), plan.retries(), plan.traits());
    }

    /** How long one request may run, with its retries, in place of the application's limit. */
    public Task<I, O> timeLimit(Duration limit) {
        Durations.checked("time limit", limit);
        return new Task<>(this, plan.title(), plan.description(), limit, plan.retries(), plan.traits());
    }

    /** How often a transaction is begun again after a deadlock or a serialization failure. 8 by default. */
    public Task<I, O> retries(int times) {
        if (times < 0 || times > MAX_RETRIES) {
            throw new IllegalArgumentException("A task has 0 to " + MAX_RETRIES + " retries, and not " + times + ".");
        }
        return new Task<>(this, plan.title(), plan.description(), plan.timeLimit(), times, plan.traits());
    }

    /** The isolation of the transactions that it begins: one of {@link java.sql.Connection}'s levels. */
    public Task<I, O> isolation(int level) {
        return with(new TransactionTraits(level, plan.traits().readOnly()));
    }

    /**
     * Its databases refuse writes and skip the second phase. This is waived for a request that the monitor must itself
     * record: one with a key, an audited one, or a step of a conversation.
     */
    public Task<I, O> readOnly() {
        return with(new TransactionTraits(plan.traits().isolation(), true));
    }

    private Task<I, O> with(TransactionTraits traits) {
        return new Task<>(this, plan.title(), plan.description(), plan.timeLimit(), plan.retries(), traits);
    }

    @Override
    public String toString() {
        return name();
    }
}
