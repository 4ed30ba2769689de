package dev.maynard.acms.queued;

import static java.util.Objects.requireNonNull;

import dev.maynard.acms.Monitor;
import dev.maynard.acms.Task;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.internal.shape.Input;
import dev.maynard.acms.internal.shape.Shapes;
import dev.maynard.acms.outcome.TaskException;
import dev.maynard.acms.queued.internal.Capture;
import dev.maynard.acms.queued.internal.Initiator;
import dev.maynard.queue.QueueManager;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Stores requests for tasks, and runs each later as the user who sent it. A request leaves its queue in the task's own
 * transaction, so it takes effect once. A monitor can have one of these. Safe for many threads.
 */
public final class QueuedTasks implements AutoCloseable {
    private final Initiator initiator;
    private final Capture capture;
    private final Shapes shapes;

    private QueuedTasks(Builder builder) {
        initiator = new Initiator(builder.monitor, builder.queues, builder.concurrency, builder.decorator);
        capture = initiator.capture();
        shapes = builder.monitor.unwrap(Shapes.class);
    }

    /** The monitor and the queues must belong to the same transaction service. */
    public static Builder builder(Monitor monitor, QueueManager queues) {
        return new Builder(
                requireNonNull(monitor, "The monitor is null."), requireNonNull(queues, "The queue manager is null."));
    }

    /**
     * Checks a request and stores it, in the thread's transaction if it has one. The application may be stopped.
     *
     * @return the request's id, for {@link #find}
     * @throws TaskException if the request is not allowed or not valid, or its queue refuses it
     */
    public <I extends Record> String submit(Caller caller, String application, Task<I, ?> task, I input) {
        return store(caller, application, task, input, null);
    }

    /** The same, with one effect for the key, which it shares with requests that run at once. A repeat gets the same id. */
    public <I extends Record> String submit(Caller caller, String application, Task<I, ?> task, I input, String key) {
        return store(caller, application, task, input, requireNonNull(key, "The key is null."));
    }

    /**
     * How one of the caller's requests stands. There is none before its transaction has committed, or after its reply has
     * expired.
     *
     * @param output the task's output workspace
     * @throws TaskException if the queues or the database cannot be read
     */
    public <O extends Record> Optional<QueuedRequest<O>> find(Caller caller, String id, Class<O> output) {
        requireNonNull(caller, "The caller is null.");
        return capture.find(caller, requireNonNull(id, "The id is null."))
                .map(standing -> new QueuedRequest<>(standing, output, shapes.of(output)));
    }

    /** Begins to run requests, after {@link Builder#build} or {@link #close}. */
    public void start() {
        initiator.start();
    }

    /** For Maynard's own agents. The types that it knows are internal, and may change. */
    public <T> T unwrap(Class<T> type) {
        if (type.isInstance(capture)) return type.cast(capture);
        throw new IllegalArgumentException("The queued tasks do not unwrap to " + type.getName() + ".");
    }

    /**
     * Starts no more tasks, and gives the running ones the monitor's shutdown grace. Requests can still be stored and
     * found. Call it before closing the monitor.
     */
    @Override
    public void close() {
        initiator.stop();
    }

    private String store(Caller caller, String application, Task<?, ?> task, Record input, @Nullable String key) {
        requireNonNull(caller, "The caller is null.");
        Input workspace = Input.of(requireNonNull(input, "The input is null."));
        return capture.store(caller, application, task.name(), workspace, key).id();
    }

    /** The settings of the queued tasks. None must be given. */
    public static final class Builder {
        private static final int MAX_CONCURRENCY = 1000;

        private final Monitor monitor;
        private final QueueManager queues;
        private int concurrency = 8;
        private BiFunction<Caller, Runnable, Runnable> decorator = (caller, submission) -> submission;

        private Builder(Monitor monitor, QueueManager queues) {
            this.monitor = monitor;
            this.queues = queues;
        }

        /** How many requests of one task run at once. 8 by default. With 1 they run in the order in which they came. */
        public Builder concurrency(int requests) {
            if (requests < 1 || requests > MAX_CONCURRENCY) {
                throw new IllegalArgumentException(
                        "The concurrency must be from 1 to " + MAX_CONCURRENCY + ", and is " + requests + ".");
            }
            concurrency = requests;
            return this;
        }

        /**
         * Wraps the submission of each stored request, to set up its sender's thread-local state, such as a security
         * context. The monitor's task decorator then carries that to the task. The wrapper must stay on its thread.
         */
        public Builder callerDecorator(BiFunction<Caller, Runnable, Runnable> wrapper) {
            decorator = requireNonNull(wrapper, "The decorator is null.");
            return this;
        }

        /** Gives queued tasks that store requests, and run none before {@link QueuedTasks#start}. */
        public QueuedTasks build() {
            return new QueuedTasks(this);
        }

        /** Gives queued tasks that have begun on whatever the queues hold. */
        public QueuedTasks start() {
            QueuedTasks tasks = build();
            tasks.start();
            return tasks;
        }
    }
}
