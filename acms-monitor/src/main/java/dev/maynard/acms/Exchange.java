package dev.maynard.acms;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.plan.Step;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A form, and what the user sees with it. The rest of the workspace never leaves the server. The functions run each
 * time that the form is shown, and should only compute. Each method gives a changed copy.
 *
 * @param <W> the workspace at this step
 * @param <F> what the user fills in
 */
public final class Exchange<W extends Record, F extends Record> {
    private final String name;
    private final String title;
    private final Class<W> workspace;
    private final Class<F> form;
    private final Step.@Nullable View shown;
    private final Step.@Nullable View prefilled;

    private Exchange(
            String name,
            String title,
            Class<W> workspace,
            Class<F> form,
            Step.@Nullable View shown,
            Step.@Nullable View prefilled) {
        this.name = name;
        this.title = requireNonNull(title, "The title is null.");
        this.workspace = requireNonNull(workspace, "The workspace's class is null.");
        this.form = requireNonNull(form, "The form's class is null.");
        this.shown = shown;
        this.prefilled = prefilled;
    }

    /** A stored conversation finds its place by the name, so keep that when the task changes. */
    public static <W extends Record, F extends Record> Exchange<W, F> named(
            String name, Class<W> workspace, Class<F> form) {
        return new Exchange<>(Names.checked("an exchange", name), Names.inWords(name), workspace, form, null, null);
    }

    public Exchange<W, F> titled(String text) {
        return new Exchange<>(name, text, workspace, form, shown, prefilled);
    }

    /** Shows a record above the form. */
    public <S extends Record> Exchange<W, F> showing(Class<S> type, Function<? super W, S> view) {
        return new Exchange<>(name, title, workspace, form, viewOf(type, view), prefilled);
    }

    /** Starts the form with these values. They need not be valid, and may be null. */
    public Exchange<W, F> prefilled(Function<? super W, F> values) {
        return new Exchange<>(name, title, workspace, form, shown, viewOf(form, values));
    }

    private Step.View viewOf(Class<? extends Record> type, Function<? super W, ? extends Record> view) {
        requireNonNull(view, "The function is null.");
        return new Step.View(type, held -> view.apply(workspace.cast(held)));
    }

    Step step(BiFunction<? super W, ? super F, ? extends Record> merge) {
        requireNonNull(merge, "The function is null.");
        return new Step.Asking(
                name,
                title,
                workspace,
                form,
                shown,
                prefilled,
                (held, answer) -> merge.apply(workspace.cast(held), form.cast(answer)));
    }
}
