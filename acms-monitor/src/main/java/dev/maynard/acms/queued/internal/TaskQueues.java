package dev.maynard.acms.queued.internal;

import dev.maynard.acms.internal.controller.Backlog;
import dev.maynard.acms.internal.controller.Captured;
import dev.maynard.acms.internal.controller.Claims;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.outcome.TaskException.Reason;
import dev.maynard.queue.QueueManager;
import dev.maynard.queue.item.Delivery;
import dev.maynard.queue.item.Item;
import dev.maynard.queue.item.QueueException;
import dev.maynard.queue.item.QueuedItem;
import dev.maynard.queue.operations.QueueReport;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The queues that hold requests: one for each task that has had any. Each method throws {@link TaskException}. */
final class TaskQueues implements Backlog {
    private static final Duration RETRY_AFTER = Duration.ofSeconds(5);

    /** A task's queue. */
    record Name(String application, String task) {
        private static final Pattern FORM = Pattern.compile("tasks\\.([a-z0-9-]+)\\.([a-z0-9-]+)");

        static Optional<Name> parse(String queue) {
            Matcher parts = FORM.matcher(queue);
            return parts.matches() ? Optional.of(new Name(parts.group(1), parts.group(2))) : Optional.empty();
        }

        String queue() {
            return "tasks." + application + "." + task;
        }
    }

    /** A request, where it was found. */
    record Copy(QueuedItem item, String fingerprint) {
        Standing standing() {
            return item.failure()
                    .filter(failure -> !failure.queue().equals(item.queue()))
                    .<Standing>map(failure -> new Standing.Failed(StoredRequest.verdictOf(failure.reason())))
                    .orElseGet(() -> new Standing.Pending(item.state() == QueuedItem.State.TAKEN));
        }
    }

    private final QueueManager queues;
    private final Set<Name> names = ConcurrentHashMap.newKeySet();

    TaskQueues(QueueManager queues) {
        this.queues = queues;
        for (QueueReport queue : queues.operations().list())
            Name.parse(queue.name()).ifPresent(names::add);
    }

    Set<Name> names() {
        return Set.copyOf(names);
    }

    /** Call this first, since a put that fails may still have taken effect. */
    void add(Name name) {
        names.add(name);
    }

    void put(Name name, String id, Captured request) {
        judged(() -> {
            queues.queue(name.queue()).put(Item.of(StoredRequest.write(request)).withKey(id));
            return true;
        });
    }

    /** Looks in the order in which requests travel, so that one which fails meanwhile is not missed. */
    List<Copy> find(String id) {
        if (names.isEmpty()) return List.of();
        return judged(() -> places().stream()
                .flatMap(place -> queues.queue(place).browseByKey(id))
                .map(item -> new Copy(item, StoredRequest.read(item).fingerprint()))
                .toList());
    }

    /** The tasks' queues, those that they are redirected to, and last the error queues. */
    private Set<String> places() {
        List<String> route = new ArrayList<>(names.stream().map(Name::queue).toList());
        Set<String> places = new LinkedHashSet<>(route);
        List<String> errorQueues = new ArrayList<>();
        for (int i = 0; i < route.size(); i++) {
            queues.operations().find(route.get(i)).ifPresent(queue -> {
                String target = queue.redirect();
                if (target != null && places.add(target)) route.add(target);
                errorQueues.add(queue.settings().errorQueue());
            });
        }
        places.addAll(errorQueues);
        return places;
    }

    @Override
    public void withdraw(String id, String fingerprint) {
        List<Copy> copies = find(id);
        requireSameRequest(copies, fingerprint);
        for (Copy copy : copies) remove(copy.item());
    }

    static void requireSameRequest(List<Copy> copies, String fingerprint) {
        if (copies.stream().anyMatch(copy -> !copy.fingerprint().equals(fingerprint))) throw Claims.keyReused();
    }

    /** Takes an item in the thread's transaction, whose rollback will not count against it. */
    void remove(QueuedItem item) {
        take(item, Duration.ZERO).orElseThrow(Claims::stillRunning).excuse();
    }

    /** If this gives nothing the transaction must roll back, since it may have taken another item in passing. */
    Optional<Delivery> take(QueuedItem item, Duration wait) {
        Optional<Delivery> delivery = judged(() -> item.key().isPresent()
                ? queues.queue(item.queue()).takeByKey(item.key().get(), wait)
                : queues.queue(item.queue()).takeOldest(wait));
        delivery.filter(taken -> taken.id() != item.id()).ifPresent(Delivery::excuse);
        return delivery.filter(taken -> taken.id() == item.id());
    }

    private static <T> T judged(Supplier<T> call) {
        try {
            return call.get();
        } catch (QueueException e) {
            throw switch (e.reason()) {
                case FULL -> passing(Reason.BUSY, "The task's queue is full. Try again later.", e);
                case STOPPED -> passing(Reason.UNAVAILABLE, "The task's queue has been stopped.", e);
                case TOO_LARGE -> new TaskException(Reason.INVALID, String.valueOf(e.getMessage()));
                case ROLLED_BACK ->
                    passing(Reason.UNAVAILABLE, "The transaction can no longer commit. Try again in a new one.", e);
                case OUTCOME_UNKNOWN ->
                    passing(
                            Reason.OUTCOME_UNKNOWN,
                            "The request may or may not have been stored. If it had a key, send it again with that key.",
                            e);
                default -> passing(Reason.UNAVAILABLE, "The queues are out of use. Try again.", e);
            };
        }
    }

    private static TaskException passing(Reason reason, String message, QueueException cause) {
        return new TaskException(reason, message, List.of(), RETRY_AFTER, cause);
    }
}
