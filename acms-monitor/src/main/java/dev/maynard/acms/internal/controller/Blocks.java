package dev.maynard.acms.internal.controller;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.internal.Outside;
import dev.maynard.acms.internal.plan.Step;
import dev.maynard.acms.internal.shape.Shape;
import dev.maynard.acms.internal.store.Digests;
import dev.maynard.acms.internal.store.Replies;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** The steps that change the transaction, and what one run remembers of them from one try to the next. */
final class Blocks {
    /** A block's steps. */
    @FunctionalInterface
    interface Body {
        Record run(Scope scope) throws Exception;
    }

    /** @param twice whether the attempt failed on another workspace before this one */
    private record Failure(Record workspace, Exception thrown, boolean twice) {}

    private final Facilities facilities;
    private final Run run;
    private final Transactor transactor;
    private final Map<String, BlockResult> finished = new HashMap<>();
    private final Map<String, Failure> failures = new HashMap<>();

    Blocks(Facilities facilities, Run run, Transactor transactor) {
        this.facilities = facilities;
        this.run = run;
        this.transactor = transactor;
    }

    Record block(Step.Block block, Record workspace, Scope scope, Body body) throws Exception {
        if (block.mode() == Step.Mode.JOINED && scope.unit != null) return body.run(scope);
        String path = scope.nextPass(run.job.task().labelOf(block));
        BlockResult earlier = finished.get(path);
        if (earlier != null)
            return earlier.resume(workspace, workspace, run.job.task().isInLoop(block));
        Record result = block.mode() == Step.Mode.NONE
                ? withoutTransaction(path, body)
                : transactor.nested(() -> atMostOnce(block, workspace, path, body));
        finished.put(path, BlockResult.of(workspace, workspace, result));
        return result;
    }

    private Record withoutTransaction(String path, Body body) throws Exception {
        try {
            return new Outside(facilities.demarcation()).call(() -> body.run(new Scope(path, null)));
        } catch (Exception e) {
            // A retry would repeat whatever the block did before this.
            if (Verdicts.isConflict(e)) throw new Abort(Verdicts.busy("The task collided with another. Try again.", e));
            throw e;
        }
    }

    /** If the request may come again, the block's output commits with the block. */
    private Record atMostOnce(Step.Block block, Record workspace, String path, Body body) throws Exception {
        Scope scope = new Scope(path, new Scope.Unit(requireNonNull(facilities.transaction()), true));
        Identity request = run.job.identity();
        if (request == null) return body.run(scope);
        // A key stands for one input, but a conversation's step may be answered anew after a refusal.
        String id = Digests.of(request.id(), run.job.after() == null ? "" : request.fingerprint(), path);
        Shape shape = facilities.shapes().of(block.output());
        Replies.Saved saved = claiming(() -> Claims.claim(facilities.store().replies(), id, request));
        String input = BlockResult.digestOf(workspace, request, facilities.shapes());
        if (saved != null) {
            return BlockResult.read(requireNonNull(saved.reply()), shape)
                    .resume(input, workspace, run.job.task().isInLoop(block));
        }
        Record result = body.run(scope);
        facilities
                .store()
                .replies()
                .saveReply(id, BlockResult.of(input, workspace, result).write(shape));
        return result;
    }

    /** Takes a row on which the same request, on another node, may hold the lock. */
    <T extends @Nullable Object> T claiming(Callable<T> claim) throws Exception {
        // First, so that a wait for a connection is not blamed on another request.
        facilities.store().replies().connect();
        return run.claiming(claim);
    }

    Record attempt(Step.Attempt attempt, Record workspace, Scope scope, Body body) throws Exception {
        String path = scope.nextPass(run.job.task().labelOf(attempt));
        Failure earlier = failures.get(path);
        if (earlier != null && (earlier.twice() || earlier.workspace().equals(workspace))) {
            return attempt.handler().apply(workspace, earlier.thrown());
        }
        Scope.Unit unit = scope.unit;
        int before = unit == null ? 0 : unit.procedures;
        try {
            return body.run(new Scope(path, unit));
        } catch (Exception e) {
            if (e instanceof Abort || e instanceof Undo || (unit != null && Verdicts.isConflict(e))) throw e;
            run.checkStopped();
            Exception caught = Verdicts.find(e, attempt.caught()).orElse(null);
            if (caught == null) throw e;
            boolean clean = unit == null || unit.procedures == before;
            if (!clean && !requireNonNull(unit).canUndo) throw e;
            failures.put(path, new Failure(workspace, caught, earlier != null));
            if (clean) return attempt.handler().apply(workspace, caught);
            throw new Undo(caught);
        }
    }
}
