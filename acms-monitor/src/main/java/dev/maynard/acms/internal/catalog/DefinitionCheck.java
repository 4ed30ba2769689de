package dev.maynard.acms.internal.catalog;

import dev.maynard.acms.internal.Names;
import dev.maynard.acms.internal.plan.ApplicationPlan;
import dev.maynard.acms.internal.plan.Place;
import dev.maynard.acms.internal.plan.Step;
import dev.maynard.acms.internal.plan.TaskPlan;
import dev.maynard.acms.internal.shape.Shapes;
import dev.maynard.acms.procedure.ProcedureServer;
import dev.maynard.adapters.jdbc.TransactionTraits;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Finds the mistakes in an application that the compiler cannot, and reports them all at once. */
final class DefinitionCheck {
    private final ApplicationPlan plan;
    private final Shapes shapes;
    private final Set<String> mistakes = new LinkedHashSet<>();
    private final Map<String, ProcedureServer<?>> servers = new TreeMap<>();

    private DefinitionCheck(ApplicationPlan plan, Shapes shapes) {
        this.plan = plan;
        this.shapes = shapes;
    }

    /** Gives the servers that the application's steps name. */
    static Collection<ProcedureServer<?>> pass(ApplicationPlan plan, Shapes shapes) {
        DefinitionCheck check = new DefinitionCheck(plan, shapes);
        check.application();
        if (check.mistakes.isEmpty()) return check.servers.values();
        throw new IllegalArgumentException(
                "The application '" + plan.name() + "' cannot be installed:\n  " + String.join("\n  ", check.mistakes));
    }

    private void application() {
        if (plan.tasks().isEmpty()) mistakes.add("It has no tasks.");
        Set<String> names = new HashSet<>();
        for (ApplicationPlan.Listed listed : plan.tasks()) {
            TaskPlan task = listed.task();
            if (!names.add(task.name())) mistakes.add("Two tasks are named '" + task.name() + "'.");
            workspace(task, task.input());
            workspace(task, task.output());
            task.everyStep().forEach(step -> step(task, step));
            exchanges(task);
            isolation(task, task.steps());
        }
        for (String sized : plan.limits().keySet()) {
            if (!sized.equals(ProcedureServer.DEFAULT) && !servers.containsKey(sized)) {
                mistakes.add("It sizes the server " + Names.quoted(sized) + ", which no step uses.");
            }
        }
    }

    private void step(TaskPlan task, Step step) {
        if (step instanceof Step.Processing processing && processing.server() != null) {
            ProcedureServer<?> known = servers.putIfAbsent(processing.serverName(), processing.server());
            if (known != null && known != processing.server()) {
                mistakes.add("Two different servers are named '" + processing.serverName() + "'.");
            }
        }
        if (step instanceof Step.Call call) workspace(task, call.callee().input());
        if (step instanceof Step.Block block && block.mode() == Step.Mode.NEW) workspace(task, block.output());
        if (step instanceof Step.Block block && block.mode() == Step.Mode.NONE) {
            Step.flatten(block.body()).forEach(inner -> {
                if (inner instanceof Step.Block own && own.mode() == Step.Mode.JOINED) workspace(task, own.output());
            });
        }
        if (step instanceof Step.Loop loop && loop.body().isEmpty())
            note(task, "A loop has no steps, so it cannot end.");
        if (step instanceof Step.Block || step instanceof Step.Limit || step instanceof Step.Attempt) {
            Step.flatten(step.parts().get(0)).forEach(inner -> {
                if (inner instanceof Step.Asking exchange) {
                    note(
                            task,
                            "The exchange '" + exchange.name()
                                    + "' is inside a block. Nothing may be held while a person types, so move it out.");
                }
            });
        }
    }

    private void exchanges(TaskPlan task) {
        Set<String> names = new HashSet<>();
        for (Place place : Place.allIn(task)) {
            Step.Asking exchange = place.exchange();
            if (!names.add(place.name())) note(task, "Two exchanges are named '" + exchange.name() + "'.");
            place.kept().forEach(type -> workspace(task, type));
            workspace(task, exchange.form());
            if (exchange.shown() != null) workspace(task, exchange.shown().type());
        }
    }

    /** A callee runs in its caller's transaction, and must not quietly get less isolation than it asked for. */
    private void isolation(TaskPlan task, List<Step> steps) {
        for (Step step : Step.flatten(steps).toList()) {
            if (!(step instanceof Step.Call call)) continue;
            int wanted = call.callee().traits().isolation();
            if (wanted != TransactionTraits.DEFAULT_ISOLATION
                    && wanted > task.traits().isolation()) {
                note(
                        task,
                        "It calls '" + call.callee().name()
                                + "', which asks for more isolation. Give it that isolation too.");
            }
        }
    }

    private void workspace(TaskPlan task, Class<? extends Record> type) {
        try {
            shapes.of(type);
        } catch (IllegalArgumentException e) {
            note(task, String.valueOf(e.getMessage()));
        }
    }

    private void note(TaskPlan task, String mistake) {
        mistakes.add("Task '" + task.name() + "': " + mistake);
    }
}
