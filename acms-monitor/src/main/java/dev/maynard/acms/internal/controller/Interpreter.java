package dev.maynard.acms.internal.controller;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.internal.catalog.InstalledTask;
import dev.maynard.acms.internal.plan.Place;
import dev.maynard.acms.internal.plan.Step;
import dev.maynard.acms.internal.server.Server;
import dev.maynard.acms.internal.shape.Input;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Walks through a task's steps, from its start or an exchange step to its end or the next one. */
final class Interpreter {
    private static final int MAX_PASSES = 100_000;

    /** The way back down to an exchange step, and the answer to give it. */
    private record Resumption(Iterator<Integer> route, Iterator<Record> kept, Record answer) {}

    private final Facilities facilities;
    private final Run run;
    private final InstalledTask task;
    private final Blocks blocks;
    private final boolean ownsTransaction;

    Interpreter(Facilities facilities, Run run, Transactor transactor, boolean ownsTransaction) {
        this.facilities = facilities;
        this.run = run;
        this.task = run.job.task();
        this.blocks = new Blocks(facilities, run, transactor);
        this.ownsTransaction = ownsTransaction;
    }

    <T extends @Nullable Object> T claiming(Callable<T> claim) throws Exception {
        return blocks.claiming(claim);
    }

    Stretch start(Record input) throws Exception {
        return toRest(scope -> sequence(task.plan().steps(), 0, input, scope));
    }

    Stretch resume(Place place, List<Record> kept, Record answer) throws Exception {
        Resumption way = new Resumption(place.route().iterator(), kept.iterator(), answer);
        return toRest(scope -> resume(task.plan().steps(), way, scope));
    }

    private Stretch toRest(Blocks.Body steps) throws Exception {
        Scope scope = new Scope("", new Scope.Unit(requireNonNull(facilities.transaction()), ownsTransaction));
        try {
            return new Stretch(null, List.of(steps.run(scope)));
        } catch (Pause pause) {
            List<Integer> route = List.copyOf(pause.route);
            Place place = task.places().stream()
                    .filter(each -> each.route().equals(route))
                    .findFirst()
                    .orElseThrow();
            return new Stretch(place, List.copyOf(pause.kept));
        }
    }

    private Record sequence(List<Step> steps, int from, Record input, Scope scope) throws Exception {
        Record workspace = input;
        for (int i = from; i < steps.size(); i++) {
            Step step = steps.get(i);
            Record held = workspace;
            run.checkStopped();
            workspace = via(i, () -> step(step, held, scope));
        }
        return workspace;
    }

    /** Does work that is one turn of a route. */
    private static Record via(int index, Callable<@Nullable Record> work) throws Exception {
        try {
            return requireNonNull(work.call(), "A step gave null, and must give the next workspace.");
        } catch (Pause pause) {
            pause.route.addFirst(index);
            throw pause;
        }
    }

    private @Nullable Record step(Step step, Record workspace, Scope scope) throws Exception {
        if (step instanceof Step.Processing processing) return process(processing, workspace, scope);
        if (step instanceof Step.Mapping mapping) return mapping.function().apply(workspace);
        if (step instanceof Step.Asking) throw new Pause(workspace);
        if (step instanceof Step.Loop loop) return loop(loop, workspace, scope);
        if (step instanceof Step.Choice choice) {
            int part = choice.condition().test(workspace) ? 0 : 1;
            return via(part, () -> sequence(choice.parts().get(part), 0, workspace, scope));
        }
        if (step instanceof Step.Call call) {
            Record argument = argumentOf(call, workspace);
            return call(call, workspace, () -> sequence(call.callee().steps(), 0, argument, scope));
        }
        Blocks.Body body = inner -> sequence(step.parts().get(0), 0, workspace, inner);
        if (step instanceof Step.Limit limit) return run.within(limit.limit(), () -> body.run(scope));
        if (step instanceof Step.Block block) return blocks.block(block, workspace, scope, body);
        return blocks.attempt((Step.Attempt) step, workspace, scope, body);
    }

    private Record resume(List<Step> steps, Resumption way, Scope scope) throws Exception {
        int index = way.route().next();
        return sequence(steps, index + 1, via(index, () -> resume(steps.get(index), way, scope)), scope);
    }

    private Record resume(Step step, Resumption way, Scope scope) throws Exception {
        if (step instanceof Step.Asking exchange)
            return exchange.merge().apply(way.kept().next(), way.answer());
        int part = way.route().next();
        List<Step> inner = step.parts().get(part);
        if (step instanceof Step.Call call) return call(call, way.kept().next(), () -> resume(inner, way, scope));
        Record workspace = via(part, () -> resume(inner, way, scope));
        return step instanceof Step.Loop loop ? loop(loop, workspace, scope) : workspace;
    }

    private @Nullable Record process(Step.Processing step, Record workspace, Scope scope) throws Exception {
        Server server = run.hold.server(task.version().pool(step.serverName()), true);
        run.checkStopped();
        Scope.Unit unit = scope.unit;
        if (unit != null) unit.procedures++;
        try {
            return server.call(step, workspace, run);
        } catch (Error e) {
            run.hold.discard();
            throw e;
        } finally {
            requireSameTransaction(unit);
        }
    }

    /** Whatever else the procedure gave or threw, the monitor could no longer vouch for the outcome. */
    private void requireSameTransaction(Scope.@Nullable Unit unit) {
        if (Objects.equals(facilities.transaction(), unit == null ? null : unit.transaction)) return;
        String what = "A procedure began or ended a transaction, which is the monitor's job.";
        if (unit == null || Run.isRolledBack(unit.transaction)) throw new IllegalStateException(what);
        throw new Abort(Verdicts.unknown(what, null));
    }

    private Record loop(Step.Loop loop, Record input, Scope scope) throws Exception {
        Record workspace = input;
        for (int passes = 0; loop.condition().test(workspace); passes++) {
            if (passes == MAX_PASSES)
                throw new IllegalStateException("A loop has not ended in " + MAX_PASSES + " passes.");
            Record held = workspace;
            workspace = via(0, () -> sequence(loop.body(), 0, held, scope));
        }
        return workspace;
    }

    private Record argumentOf(Step.Call call, Record workspace) {
        Record argument = requireNonNull(call.argument().apply(workspace), "The input for a call is null.");
        try {
            return Input.of(argument)
                    .readAs(facilities.shapes().of(call.callee().input()));
        } catch (TaskException e) {
            String message = "The task '" + call.callee().name() + "' was called. " + e.getMessage();
            throw new Abort(new TaskException(Reason.INVALID, message, e.fieldErrors(), null, null));
        }
    }

    private Record call(Step.Call call, Record workspace, Callable<Record> steps) throws Exception {
        TaskException disabled = task.application().disablement(call.callee().name());
        if (disabled != null) throw new Abort(disabled);
        Duration limit = call.callee().timeLimit();
        try {
            return call.merge().apply(workspace, via(0, () -> limit == null ? steps.call() : run.within(limit, steps)));
        } catch (Pause pause) {
            pause.kept.addFirst(workspace);
            throw pause;
        }
    }
}
