package dev.maynard.acms.queued.internal;

import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.controller.Captured;
import dev.maynard.acms.internal.controller.Claims;
import dev.maynard.acms.internal.desk.FrontDesk;
import dev.maynard.acms.internal.shape.Input;
import dev.maynard.acms.internal.store.Digests;
import dev.maynard.acms.internal.store.Replies;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.acms.queued.internal.TaskQueues.Copy;
import dev.maynard.acms.queued.internal.TaskQueues.Name;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Stores requests, and finds them again. Every stored request has a key, made up if need be. It is the key's row in the
 * database that gives one effect; the searches here give the right answer early, and keep copies out of the queue.
 *
 * <p>A request leaves its queue only after its reply has committed, so each search looks at the queues first.
 */
public final class Capture {
    /** The answer to a sender. If the request is repeated, nothing was stored. */
    public record Receipt(String id, Standing standing, boolean repeated) {}

    private static final Standing QUEUED = new Standing.Pending(false);

    private final FrontDesk desk;
    private final TaskQueues queues;
    private final Transactions transactions;
    private final Consumer<Name> arrivals;

    /** The requests that are being stored, by id. */
    private final Map<String, CompletableFuture<Boolean>> turns = new ConcurrentHashMap<>();

    Capture(FrontDesk desk, TaskQueues queues, Transactions transactions, Consumer<Name> arrivals) {
        this.desk = desk;
        this.queues = queues;
        this.transactions = transactions;
        this.arrivals = arrivals;
    }

    public boolean canStore(String application, String task) {
        return desk.canQueue(application, task);
    }

    public Receipt store(Caller caller, String application, String task, Input input, @Nullable String key) {
        Captured request = desk.vet(caller, application, task, input, key == null ? Digests.randomId() : key);
        String id = desk.requestId(caller, request.key());
        if (key == null) return put(id, request, false);

        CompletableFuture<Boolean> turn = new CompletableFuture<>();
        CompletableFuture<Boolean> other;
        while ((other = turns.putIfAbsent(id, turn)) != null) other.join();
        try {
            return storeOnce(id, request);
        } finally {
            turns.remove(id);
            turn.complete(true);
        }
    }

    private Receipt storeOnce(String id, Captured request) {
        List<Copy> copies = queues.find(id);
        Optional<Standing> pending = pendingAmong(copies);
        Replies.Saved saved = pending.isPresent() ? null : savedIfKnown(request.caller(), request.key());
        if (saved != null) {
            String output = saved.reply();
            if (output == null || !saved.fingerprint().equals(request.fingerprint())) throw Claims.keyReused();
            return receipt(request, new Standing.Done(output), true);
        }
        TaskQueues.requireSameRequest(copies, request.fingerprint());
        return pending.isPresent() ? receipt(request, pending.get(), true) : put(id, request, !copies.isEmpty());
    }

    /** Capture goes on without the database. The reply is looked for again when the request runs. */
    private Replies.@Nullable Saved savedIfKnown(Caller caller, String key) {
        try {
            return desk.savedReply(caller, key).orElse(null);
        } catch (TaskException e) {
            if (e.reason() == Reason.UNAVAILABLE) return null;
            throw e;
        }
    }

    /** @param again whether it takes the place of a copy that has failed */
    private Receipt put(String id, Captured request, boolean again) {
        Name name = new Name(request.application(), request.task());
        queues.add(name);
        try {
            if (again) {
                transactions.run(() -> {
                    queues.withdraw(id, request.fingerprint());
                    queues.put(name, id, request);
                    return true;
                });
            } else {
                queues.put(name, id, request);
            }
        } finally {
            transactions.afterwards(() -> arrivals.accept(name));
        }
        return receipt(request, QUEUED, false);
    }

    private static Receipt receipt(Captured request, Standing standing, boolean repeated) {
        return new Receipt(Ticket.of(request.fingerprint(), request.key()).id(), standing, repeated);
    }

    public Optional<Standing> find(Caller caller, String id) {
        // The first search can miss a request that is on its way back from the error queue.
        return Ticket.parse(id).flatMap(ticket -> search(caller, ticket).or(() -> search(caller, ticket)));
    }

    private Optional<Standing> search(Caller caller, Ticket ticket) {
        List<Copy> copies = queues.find(desk.requestId(caller, ticket.key())).stream()
                .filter(copy -> ticket.isFor(copy.fingerprint()))
                .toList();
        return pendingAmong(copies)
                .or(() -> desk.savedReply(caller, ticket.key())
                        .filter(saved -> ticket.isFor(saved.fingerprint()))
                        .map(Replies.Saved::reply)
                        .map(Standing.Done::new))
                .or(() -> copies.stream().findFirst().map(Copy::standing));
    }

    private static Optional<Standing> pendingAmong(List<Copy> copies) {
        return copies.stream()
                .map(Copy::standing)
                .filter(Standing.Pending.class::isInstance)
                .findFirst();
    }
}
