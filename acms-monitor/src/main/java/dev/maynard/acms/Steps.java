package dev.maynard.acms;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.internal.Durations;
import dev.maynard.acms.internal.plan.Step;
import dev.maynard.acms.procedure.Procedure;
import dev.maynard.acms.procedure.ProcedureServer;
import dev.maynard.acms.procedure.TaskContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * The steps of a task so far. Each takes the workspace that the one before it gave. Each method gives a longer copy.
 * Conditions and the functions that are not procedures run with no server, and should only compute.
 *
 * @param <I> the workspace that the first step takes
 * @param <W> the workspace that the last step gives
 */
public final class Steps<I extends Record, W extends Record> {
    private final Class<I> first;
    private final Class<W> last;
    private final List<Step> steps;

    private Steps(Class<I> first, Class<W> last, List<Step> steps) {
        this.first = first;
        this.last = requireNonNull(last, "The workspace's class is null.");
        this.steps = steps;
    }

    static <I extends Record> Steps<I, I> from(Class<I> workspace) {
        return new Steps<>(workspace, workspace, List.of());
    }

    /** Ends the definition. The last workspace is the task's output. */
    public Task<I, W> named(String name) {
        return new Task<>(name, first, last, steps);
    }

    // Processing steps

    /** Runs a procedure on a server of the application's default pool. */
    public <V extends Record> Steps<I, V> process(Class<V> output, Procedure<? super W, V> procedure) {
        requireNonNull(procedure, "The procedure is null.");
        return then(
                output, new Step.Processing(null, output, (none, held, context) -> procedure.call(last.cast(held))));
    }

    public <V extends Record> Steps<I, V> process(Class<V> output, Procedure.WithContext<? super W, V> procedure) {
        requireNonNull(procedure, "The procedure is null.");
        return then(
                output,
                new Step.Processing(null, output, (none, held, context) -> procedure.call(last.cast(held), context)));
    }

    /** Runs a procedure on an instance of a server. */
    public <S, V extends Record> Steps<I, V> process(
            ProcedureServer<S> server, Class<V> output, Procedure.OnServer<? super S, ? super W, V> procedure) {
        requireNonNull(procedure, "The procedure is null.");
        return process(server, output, (S instance, W held, TaskContext context) -> procedure.call(instance, held));
    }

    @SuppressWarnings("unchecked") // An instance comes from this same server's initialization procedure.
    public <S, V extends Record> Steps<I, V> process(
            ProcedureServer<S> server,
            Class<V> output,
            Procedure.OnServerWithContext<? super S, ? super W, V> procedure) {
        requireNonNull(server, "The server is null.");
        requireNonNull(procedure, "The procedure is null.");
        return then(
                output,
                new Step.Processing(
                        server,
                        output,
                        (instance, held, context) -> procedure.call((S) instance, last.cast(held), context)));
    }

    /** Runs a procedure that leaves the workspace as it is. */
    public Steps<I, W> perform(Procedure.Action<? super W> action) {
        requireNonNull(action, "The procedure is null.");
        return process(last, (W held) -> {
            action.call(held);
            return held;
        });
    }

    /** Makes the next workspace from this one, with no server. */
    public <V extends Record> Steps<I, V> map(Class<V> output, Function<? super W, V> function) {
        requireNonNull(function, "The function is null.");
        return then(output, new Step.Mapping(output, held -> function.apply(last.cast(held))));
    }

    // Exchange steps

    /** Commits the work so far, and waits for a form, which becomes the workspace. */
    public <F extends Record> Steps<I, F> exchange(String name, Class<F> form) {
        return exchange(Exchange.named(name, last, form), form, (held, answer) -> answer);
    }

    /** Commits the work so far, waits for a form, and merges it with the workspace. */
    public <F extends Record, V extends Record> Steps<I, V> exchange(
            Exchange<W, F> exchange, Class<V> output, BiFunction<? super W, ? super F, V> merge) {
        return then(output, exchange.step(merge));
    }

    // Flow of control

    /** Runs some steps only if the condition holds. */
    public Steps<I, W> when(Predicate<? super W> condition, UnaryOperator<Steps<W, W>> body) {
        return choose(condition, body, UnaryOperator.identity());
    }

    /** Runs the first steps if the condition holds, and the second if not. */
    public <V extends Record> Steps<I, V> choose(
            Predicate<? super W> condition,
            Function<Steps<W, W>, Steps<W, V>> then,
            Function<Steps<W, W>, Steps<W, V>> otherwise) {
        Steps<W, V> yes = inner(then);
        return then(yes.last, new Step.Choice(erased(condition), yes.steps, inner(otherwise).steps));
    }

    /** Repeats some steps for as long as the condition holds, at most 100,000 times in one request. */
    public Steps<I, W> repeatWhile(Predicate<? super W> condition, UnaryOperator<Steps<W, W>> body) {
        return then(last, new Step.Loop(erased(condition), inner(body).steps));
    }

    /**
     * Runs another task's steps, in this transaction. Its input is validated and its time limit holds; its access list
     * is not asked.
     */
    public <V extends Record> Steps<I, V> call(Task<W, V> task) {
        return call(task, held -> held, task.output, (held, result) -> result);
    }

    /** Calls a task with an input made from the workspace, and merges its output with the workspace. */
    public <A extends Record, R extends Record, V extends Record> Steps<I, V> call(
            Task<A, R> task, Function<? super W, A> input, Class<V> output, BiFunction<? super W, ? super R, V> merge) {
        requireNonNull(input, "The function is null.");
        requireNonNull(merge, "The function is null.");
        return then(
                output,
                new Step.Call(
                        task.plan,
                        last,
                        held -> input.apply(last.cast(held)),
                        (held, result) -> merge.apply(last.cast(held), task.output.cast(result))));
    }

    // Blocks. None may hold an exchange step.

    /** Joins the transaction around it. Inside {@link #withoutTransaction}, where there is none, it begins one. */
    public <V extends Record> Steps<I, V> inTransaction(Function<Steps<W, W>, Steps<W, V>> body) {
        return block(Step.Mode.JOINED, inner(body));
    }

    /**
     * Commits by itself, whatever becomes of the transaction around it. It commits at most once for a request: after a
     * retry, and after a crash if the request has a key, its saved output is used.
     */
    public <V extends Record> Steps<I, V> inNewTransaction(Function<Steps<W, W>, Steps<W, V>> body) {
        return block(Step.Mode.NEW, inner(body));
    }

    /** Runs outside any transaction. A retry after a deadlock does not repeat it, but a request that is sent again may. */
    public <V extends Record> Steps<I, V> withoutTransaction(Function<Steps<W, W>, Steps<W, V>> body) {
        return block(Step.Mode.NONE, inner(body));
    }

    /** Stops the task if these steps take longer than the limit. No handler can catch that. */
    public <V extends Record> Steps<I, V> within(Duration limit, Function<Steps<W, W>, Steps<W, V>> body) {
        Steps<W, V> limited = inner(body);
        return then(limited.last, new Step.Limit(Durations.checked("time limit", limit), limited.steps));
    }

    /**
     * If the steps throw the exception, or one that it caused, their work is undone and the handler gives the next
     * workspace from the one that they began with. To undo work, the monitor rolls the transaction back and runs its
     * earlier steps again. If those then give another workspace, the steps get one more try with it before the handler
     * is called. It cannot undo work in a transaction of the caller's, so there the task fails.
     */
    public <V extends Record, E extends Exception> Steps<I, V> attempt(
            Function<Steps<W, W>, Steps<W, V>> body, Class<E> exception, BiFunction<? super W, ? super E, V> handler) {
        requireNonNull(exception, "The exception's class is null.");
        requireNonNull(handler, "The handler is null.");
        Steps<W, V> guarded = inner(body);
        return then(
                guarded.last,
                new Step.Attempt(
                        guarded.steps,
                        exception,
                        (held, thrown) -> handler.apply(last.cast(held), exception.cast(thrown))));
    }

    private <V extends Record> Steps<I, V> block(Step.Mode mode, Steps<W, V> body) {
        return then(body.last, new Step.Block(mode, body.last, body.steps));
    }

    private <V extends Record> Steps<W, V> inner(Function<Steps<W, W>, Steps<W, V>> body) {
        return requireNonNull(body.apply(from(last)), "A block's function must return its steps, and returned null.");
    }

    private Predicate<Record> erased(Predicate<? super W> condition) {
        requireNonNull(condition, "The condition is null.");
        return held -> condition.test(last.cast(held));
    }

    private <V extends Record> Steps<I, V> then(Class<V> output, Step step) {
        List<Step> longer = new ArrayList<>(steps);
        longer.add(step);
        return new Steps<>(first, output, List.copyOf(longer));
    }
}
